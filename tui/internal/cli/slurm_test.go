//go:build slurm

package cli_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func output(t *testing.T, command ...string) string {
	t.Helper()
	text, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, text)
	}
	return string(text)
}

// await polls until a condition holds. The test's time limit ends a wait in vain.
func await(t *testing.T, what string, done func() bool) {
	t.Log("waiting until", what)
	for !done() {
		time.Sleep(50 * time.Millisecond)
	}
}

// TestSlurm needs the private cluster of .ci/slurm. Of three tasks, one is
// killed and one is requeued, each with part of its work saved.
func TestSlurm(t *testing.T) {
	if os.Getenv("QIPS_TEST_CLUSTER") == "" {
		t.Fatal("run this with .ci/slurm, so that no real cluster gets its jobs")
	}
	dir, local := filepath.Join(t.TempDir(), "it's 100% $odd"), t.TempDir()
	bench := func(dir string, more ...string) []string {
		return slices.Concat([]string{"qips", "bench", "--out", dir, "-n", "18", "--instances", "18", "--set", "shots=80",
			"--modes", "quantum", "--contender", "cold:pairflip,kt=5"}, more)
	}
	submit := func() (reply struct {
		Job     string
		Skipped int
	}) {
		if err := json.Unmarshal([]byte(output(t, bench(dir, "--slurm", "--tasks", "3", "--partition", "test", "--account", "physics", "--json")...)), &reply); err != nil {
			t.Fatal(err)
		}
		return reply
	}
	saved := func(instance string) func() bool {
		return func() bool {
			_, err := os.Stat(filepath.Join(dir, "runs", "sk_n18_i"+instance+"_quantum.json"))
			return err == nil
		}
	}
	shows := func(task, text string) bool {
		return strings.Contains(output(t, "scontrol", "show", "job", task), text)
	}
	drained := func() bool { return output(t, "squeue", "--noheader") == "" }

	if text, err := exec.Command("qips", bench(dir, "--slurm", "--partition", "absent")[1:]...).CombinedOutput(); err == nil || !strings.Contains(string(text), "nvalid partition") {
		t.Errorf("an unknown partition gave %v: %s", err, text)
	}

	job := submit().Job
	await(t, "task 1 has saved a run", saved("1"))
	output(t, "scancel", "--batch", "--signal", "KILL", job+"_1")
	await(t, "task 3 has saved a run", saved("3"))
	output(t, "scontrol", "requeue", job+"_3")
	await(t, "task 3 is pending", func() bool { return shows(job+"_3", "JobState=PENDING") })
	// Slurm would wait two minutes, but refuses a restart in the same second as the requeue.
	output(t, "scontrol", "update", "JobId="+job+"_3", "StartTime=now+3")
	await(t, "the queue is empty", drained)

	if shows(job+"_1", "JobState=COMPLETED") || !shows(job+"_3", "JobState=COMPLETED") || !shows(job+"_3", "Restarts=1") || !shows(job+"_2", "Account=physics") {
		t.Errorf("the tasks ended as\n%s", output(t, "scontrol", "show", "job", job))
	}
	log, _ := os.ReadFile(filepath.Join(dir, "slurm", job+"_3.log"))
	if strings.Count(string(log), "12 runs of shard 3/3") != 2 || strings.Count(string(log), "12 of them to do") != 1 {
		t.Errorf("the requeued task did not start again with less to do:\n%s", log)
	}
	if report := output(t, "qips", "report", dir, "--no-files"); !strings.Contains(report, "Missing runs") {
		t.Errorf("the killed task left no run missing:\n%s", report)
	}

	if again := submit(); again.Skipped < 25 || again.Skipped == 36 {
		t.Errorf("the second submission found %d runs of 36", again.Skipped)
	}
	await(t, "the queue is empty again", drained)
	output(t, bench(local)...)
	if output(t, "qips", "report", dir, "--json") != output(t, "qips", "report", local, "--json") {
		t.Error("the cluster's results differ from a local sweep's")
	}
}
