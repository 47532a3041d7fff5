package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupRoom(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  uint64
	}{
		"none": {nil, math.MaxUint64},
		"version 2, limited by an ancestor, with cache to reclaim": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "1000\n",
			"sys/fs/cgroup/job/memory.current":  "700\n",
			"sys/fs/cgroup/job/memory.stat":     "anon 400\ninactive_file 200\nactive_file 100\n",
		}, 600},
		"version 2, over its soft limit": {map[string]string{
			"proc/self/cgroup":             "0::/\n",
			"sys/fs/cgroup/memory.max":     "1000\n",
			"sys/fs/cgroup/memory.high":    "500\n",
			"sys/fs/cgroup/memory.current": "700\n",
		}, 0},
		"version 1, in a container that sees only its own group": {map[string]string{
			"proc/self/cgroup":                           "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "100\n",
		}, 900},
		"version 1, unlimited": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, math.MaxUint64},
	} {
		root := fstest.MapFS{}
		for path, text := range test.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupRoom(root); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}

func TestFreePages(t *testing.T) {
	root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemFree:   1 kB\nMemAvailable:    3 kB\n")}}
	if got := freePages(root); got != 3072 {
		t.Errorf("got %d, want 3072", got)
	}
}
