using System.CommandLine;
using System.Text.Json.Nodes;
using PedFlow.Cli.Display;
using PedFlow.Engine;
using PedFlow.Engine.Reading;
using PedFlow.Store;

namespace PedFlow.Cli.Commands;

internal sealed class HistoryCommand : PedFlowCommand
{
    private const int MostChanges = 3;

    private readonly Argument<string?> chosen;
    private readonly Option<int> limit;

    public HistoryCommand()
        : base("history", "List past runs with what changed in each, or show one in full", "history last")
    {
        chosen = AddRun("RUN");
        limit = With(new Option<int>("--limit")
        {
            HelpName = "N",
            Description = "How many runs to list",
            DefaultValueFactory = _ => 50,
            CustomParser = result => Cli.Options.Count(result, int.MaxValue),
        });
    }

    public override bool ReadsPipeline => false;

    public static RunRecord Find(History history, string name) => name switch
    {
        "last" => history.Runs(1).ElementAtOrDefault(0),
        "previous" => history.Runs(2).ElementAtOrDefault(1),
        "yesterday" => LastUpTo(history, history.Yesterday),
        _ when DateOnly.TryParseExact(name, "yyyy-MM-dd", out var day) => LastUpTo(history, day),
        _ => long.TryParse(name, out long id) ? history.Run(id) : null,
    } ?? throw new BadInputException(
        new("history"),
        $"there is no run {Json.Quote(name)}.{Spelling.Hint(name, RunWords.Except([name]))} `pedflow history` lists the runs.");

    public override ExitCode Execute(Invocation call)
    {
        using var history = new History(call.Workspace);
        if (call.Arguments.GetValue(chosen) is { } name)
        {
            var run = Find(history, name);
            Show(call, run, history.StagesOf(run.Id), history.Changes(run.Id)[run.Id]);
        }
        else
        {
            var runs = history.Runs(call.Arguments.GetValue(limit));
            long first = runs.LastOrDefault()?.Id ?? 0;
            List(call, runs, history.Counts(first), history.Changes(first));
        }

        return ExitCode.Done;
    }

    private static RunRecord LastUpTo(History history, DateOnly day) => history.LastUpTo(day) ?? throw new BadInputException(
        new("history"),
        $"there is no run with results from {day:yyyy-MM-dd} or earlier. `pedflow history` lists the runs.");

    private static void Show(Invocation call, RunRecord run, List<PastStage> stages, IEnumerable<RunChange> changes)
    {
        if (call.Json)
        {
            call.Terminal.Json(new()
            {
                ["stages"] = stages.ToJson(JsonViews.Stage),
                ["run"] = JsonViews.Run(run).With(new() { ["changes"] = changes.ToJson(ToJson) }),
            });
            return;
        }

        call.Terminal.Lines([.. Wording.Describe(run), .. changes.Select(change => $"  changed   {Describe(change)}"), ""]);
        call.Terminal.Table(
            stages.Select(stage => new[] { stage.State, Wording.Duration(stage.Seconds), stage.Record.Id.Text, stage.Reason }));
    }

    private static JsonObject ToJson(RunChange change) => new() { ["what"] = change.What, ["stages"] = change.Stages.ToJson() };

    private static string Describe(RunChange change) =>
        $"{(change.Stages.Count > 2 ? $"{change.Stages.Count} stages" : string.Join(", ", change.Stages))}: {change.What}";

    private static string Summary(IEnumerable<RunChange> changes) =>
        string.Join("; ", changes.Take(MostChanges).Select(Describe))
        + (changes.Count() > MostChanges ? $"; {changes.Count() - MostChanges} more" : "");

    private static void List(
        Invocation call, List<RunRecord> runs, ILookup<long, StateCount> counts, ILookup<long, RunChange> changes)
    {
        if (call.Json)
        {
            call.Terminal.Json(new()
            {
                ["stages"] = new JsonArray(),
                ["runs"] = runs.ToJson(run => JsonViews.Run(run).With(new()
                {
                    ["counts"] =
                        new JsonObject(counts[run.Id].Select(count => KeyValuePair.Create(count.State, (JsonNode?)count.Count))),
                    ["changes"] = changes[run.Id].ToJson(ToJson),
                })),
            });
        }
        else if (runs.Count == 0)
        {
            call.Terminal.Lines("No runs yet.");
        }
        else
        {
            call.Terminal.Table(
            [
                ["run", "started (UTC)", "took", "outcome", "stages", "git", "pipeline", "command", "changed"],
                .. runs.Select(run => new[]
                {
                    $"{run.Id}", run.Started[..19].Replace('T', ' '),
                    run.Finished is null
                        ? ""
                        : Wording.Duration((DateTimeOffset.Parse(run.Finished) - DateTimeOffset.Parse(run.Started)).TotalSeconds),
                    $"{run.Outcome}", Wording.Tally(counts[run.Id]), Wording.Commit(run), run.Pipeline, Wording.Command(run),
                    Summary(changes[run.Id]),
                }),
            ]);
        }
    }
}
