using System.CommandLine;
using PedFlow.Cli.Display;
using PedFlow.Engine;
using PedFlow.Engine.Planning;

namespace PedFlow.Cli.Commands;

internal sealed class StatusCommand : PedFlowCommand
{
    private readonly Argument<string[]> patterns;

    public StatusCommand()
        : base("status", "Say what would run, and why; change nothing", "status --set seed=8") => patterns = AddPatterns();

    public override ExitCode Execute(Invocation call)
    {
        var stages = call.LoadPipeline().Needed(call.Arguments.GetValue(patterns) ?? []);
        using var database = call.OpenDatabase(readOnly: true);
        var isOurs = call.Recognizer(database);
        var rows = call.Planner(database, stages.Count).Survey(stages).ConvertAll(decision => new
        {
            decision.Stage,
            decision.Job,
            State = decision.Cached is null ? "stale" : "current",
            Remark = decision.Cached is null ? decision.Reason : Restoration(call, decision, isOurs),
        });
        if (call.Json)
        {
            call.Terminal.Json(new()
            {
                ["stages"] = rows.ToJson(row => JsonViews.Stage(row.Stage.Id, row.State, row.Remark ?? "up to date")
                    .With(new() { ["kind"] = row.Stage.Kind.Name, ["key"] = row.Job?.Key.Hex })),
            });
        }
        else
        {
            call.Terminal.Table(
                rows.Where(row => row.Remark is not null).Select(row => new[] { row.State, row.Stage.Id.Text, $"{row.Remark}" }));
            call.Terminal.Lines($"{Wording.Count(rows.Count, "stage")}: {Wording.Tally(rows.Select(row => row.State))}.");
        }

        return ExitCode.Done;
    }

    /// <summary>What a run would do about the files of a stage that needs no computing; null if nothing.</summary>
    private static string? Restoration(Invocation call, Decision decision, Func<ContentHash, bool> isOurs) =>
        decision.Job?.ToRecord(decision.Cached).Paths
            .Select(path => ContentHash.OfFile(Path.Combine(call.Results, path.Name)) switch
            {
                null => $"{path.Name} is missing, and will be restored from the cache",
                var present when present == path.Hash => null,
                var present when isOurs(present) => $"{path.Name} is from other settings, and will be restored from the cache",
                _ => $"{path.Name} was changed by hand, and will be moved aside and restored from the cache",
            })
            .FirstOrDefault(remark => remark is not null);
}
