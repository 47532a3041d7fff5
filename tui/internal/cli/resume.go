package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// resumed fills in a job from a recording.
func (f *runFlags) resumed(cmd *cobra.Command, args []string, j *job) error {
	if err := checkResumeFlags(cmd, args, "record"); err != nil {
		return err
	}
	stream, writer, err := recording.Continue(f.resume)
	if err != nil {
		return unreadable(err, "a recording that can be written to")
	}
	j.saving = drive.Options{Path: f.resume, Resumed: writer}
	var made search.Schedule
	err = j.read(cmd.Context(), stream, func(r *search.Record) {
		made = append(made, search.ScheduleOf([]*search.Record{r})...)
		if stream.Sampler != "" {
			j.saving.Earlier = append(j.saving.Earlier, r)
		}
	})
	if err != nil {
		return err
	}
	if stream.Cut {
		warnOfCut(cmd, f.resume, j.state.Circuit)
	}
	recorded := config.OfHeader(stream.Header, made, j.state.Circuit)
	if j.settings, err = f.continued(cmd, recorded, j.state); err != nil {
		return err
	}
	j.header.Schedule = j.settings.Changes
	measured, given := stream.Sampler != "", f.sampler.settings.Command != ""
	switch {
	case j.finished():
	case given && !measured:
		return badInputf("%s was simulated, so it cannot go on with --sampler; drop that", f.resume)
	case measured && !given:
		return needsSampler(f.resume, stream.Sampler)
	}
	if !slices.Equal(j.settings.Changes, recorded.Changes) {
		return writer.Reschedule(j.settings.Changes)
	}
	return nil
}

// checkResumeFlags refuses what a recording has settled already, and the other named flags.
func checkResumeFlags(cmd *cobra.Command, args []string, others ...string) error {
	settled := slices.Concat(familyFlagNames, fileFlagNames,
		[]string{"seed", "mode", "config", "scenario", "start"}, others)
	fixed := firstChanged(cmd.Flags(), settled...)
	switch {
	case len(args) > 0:
		return badInputf("a recording holds its own problem, so --resume takes no FILE; drop %s", args[0])
	case fixed != "":
		return badInputf("--resume continues a recording as it was set up, in the same file; drop --%s", fixed)
	}
	return nil
}

func needsSampler(path, command string) error {
	return badInputf("%s was measured by the sampler %q, and a file never starts a program; give --sampler again",
		path, command)
}

// continued returns a recording's settings, with --set and --change as changes still to come.
func (f *runFlags) continued(cmd *cobra.Command, s config.Settings, end *search.State) (config.Settings, error) {
	next := end.Circuit + 1
	last, _ := drive.Next(end, s.Changes)
	asked := config.Settings{Params: last}
	if err := f.search.overlay(cmd, &asked); err != nil {
		return s, err
	}
	for _, c := range asked.Params.ChangesFrom(last) {
		s.Changes = append(s.Changes, search.Setting{Circuit: next, Key: c.Key, Value: c.To})
	}
	for _, c := range asked.Changes {
		if c.Circuit < next {
			return s, badInputf("circuit %d has already run, so the change %s comes too late; fork the run in 'qips replay'", c.Circuit, c)
		}
	}
	s.Changes = append(s.Changes, asked.Changes...)
	return s, badInput(s.Changes.ValidateFor(s.Params, end.Frontier[0].Bits.Len()))
}
