using System.CommandLine;
using PedFlow.Cli.Display;
using PedFlow.Cli.Runs;
using PedFlow.Engine;
using PedFlow.Engine.Locking;

namespace PedFlow.Cli.Commands;

internal sealed class VerifyCommand : PedFlowCommand
{
    private readonly Argument<string[]> patterns;
    private readonly Option<string> junit;

    public VerifyCommand(Options options)
        : base("verify", "Recompute without the cache and compare with the lock; change neither results nor lock",
            "verify --junit verify.xml")
    {
        patterns = AddPatterns();
        junit = With(Cli.Options.PathOption("--junit", "FILE", fallback: null, "Also write the findings as JUnit XML"));
        AddClusterOptions(options);
    }

    public override ExitCode Execute(Invocation call)
    {
        string[] wanted = call.Arguments.GetValue(patterns) ?? [];
        var pipeline = call.LoadPipeline();
        var locked = call.Lock.Value ?? throw new BadInputException(new(call.LockPath), File.Exists(call.LockPath)
            ? "the lock is damaged, perhaps by a merge. Restore it from git, or write it anew with `reproduce-all`."
            : "there is no lock to compare with. Write one with `reproduce-all`.");

        string? report = call.Arguments.GetValue(junit);
        if (report is not null && !JUnitReport.MayReplace(report))
        {
            throw new BadInputException(new("--junit"), $"{report} exists, and is no JUnit report. Choose another name.");
        }

        using var run = new ActiveRun(call, pipeline, wanted, fillsCache: false);
        var findings = new Verification(locked, call.Locate).Of(run.Execute(_ => "verify"), isWholePipeline: wanted.Length == 0);
        var first = findings.Find(finding => !finding.Agrees);
        var code = run.Finish(first?.StateName);
        call.Cancellation.ThrowIfCancellationRequested();
        if (report is not null)
        {
            JUnitReport.Write(report, pipeline.Name, findings, run.Seconds);
        }

        if (call.Json)
        {
            call.Terminal.Json(new()
            {
                ["stages"] = findings.ToJson(finding => JsonViews.Stage(finding.Id, finding.StateName, finding.Reason)
                    .With(new() { ["seconds"] = Math.Round(finding.Seconds, 3), ["shift"] = JsonViews.Shift(finding.Shift) })),
                ["run"] = run.Id,
                ["firstDivergence"] = first?.Id.Text,
            });
        }
        else
        {
            call.Terminal.Table(findings.Where(finding => finding.State != Agreement.Identical)
                .Select(finding => new[] { finding.StateName, finding.Id.Text, finding.Reason }));
        }

        call.Tell($"Run {run.Id}: against {call.LockPath}, {Wording.Tally(findings.Select(f => f.StateName))} in "
            + $"{Wording.Duration(run.Seconds)}.");
        if (first is not null)
        {
            call.Fail($"the first stage that diverged is \"{first.Id}\": {first.Reason}");
        }

        return code;
    }
}
