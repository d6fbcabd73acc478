using System.CommandLine;
using PedFlow.Cli.Display;
using PedFlow.Cli.Runs;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Running;

namespace PedFlow.Cli.Commands;

internal sealed class RunCommand : PedFlowCommand
{
    private readonly Argument<string[]> patterns;

    public RunCommand(Options options)
        : base("run", "Bring the matching stages up to date, with what they need; leave the lock alone",
            "run 'red-light/*' --set seed=8")
    {
        patterns = AddPatterns();
        AddClusterOptions(options);
    }

    public static ExitCode Update(Invocation call, IReadOnlyList<string> patterns, bool locks)
    {
        using var run = new ActiveRun(call, call.LoadPipeline(), patterns);
        HashSet<Stage> forced = [.. call.Force ? run.Pipeline.Matching(patterns) : []];
        var outcomes = run.Execute(stage => forced.Contains(stage) ? "--force" : null);
        bool complete = outcomes.TrueForAll(outcome => outcome.Record.Result is not null);
        var update = !locks || run.Results is null ? LockUpdate.Untouched()
            : call.Overrides.Count > 0 ? LockUpdate.Untouched("--set was given")
            : !complete ? LockUpdate.Untouched("not every stage has a result")
            : LockUpdate.Apply(call, run.Results, outcomes.ConvertAll(outcome => outcome.Record));
        var code = run.Finish(complete ? null : "failed");
        Summarize(call, run, outcomes, update);
        return code;
    }

    public override ExitCode Execute(Invocation call) => Update(call, call.Arguments.GetValue(patterns) ?? [], locks: false);

    private static void Summarize(Invocation call, ActiveRun run, List<StageOutcome> outcomes, LockUpdate update)
    {
        if (update.Message is not null)
        {
            call.Tell(update.Message);
        }

        string tally = Wording.Tally(outcomes.Select(outcome => outcome.StateName));
        call.Tell($"Run {run.Id}: {tally} in {Wording.Duration(run.Seconds)}. Results are in {Path.GetFullPath(call.Results)}");
        var paths = outcomes.Where(outcome => outcome.Record.Kind == "report").SelectMany(outcome => outcome.Record.Paths);
        if (paths.FirstOrDefault() is { } report)
        {
            call.Tell($"Start with {Path.Combine(call.Results, report.Name)}");
        }

        if (call.Cancellation.IsCancellationRequested)
        {
            call.Tell("Interrupted. What finished is kept, and the next run goes on from there.");
        }
        else if (outcomes.FindAll(outcome => outcome.State == StageState.Failed) is [_, ..] failed)
        {
            call.Fail($"{Wording.Few(failed.ConvertAll(outcome => outcome.Record.Id.Text))} failed. "
                + "Any files of failed or skipped stages are from an earlier run.");
        }

        if (call.Json)
        {
            call.Terminal.Json(new()
            {
                ["stages"] = outcomes.ToJson(stage => JsonViews.Stage(stage.Record, stage.StateName, stage.Reason, stage.Seconds)
                    .With(new() { ["warnings"] = stage.Warnings.ToJson() })),
                ["run"] = run.Id,
                ["seconds"] = Math.Round(run.Seconds, 3),
                ["results"] = Path.GetFullPath(call.Results),
                ["lock"] = update.State,
            });
        }
    }
}
