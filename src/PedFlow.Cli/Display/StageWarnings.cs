using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using PedFlow.Engine;
using PedFlow.Engine.Graph;
using PedFlow.Engine.Running;

namespace PedFlow.Cli.Display;

/// <summary>
/// Shows the stages' warnings without burying the run in them. A computed stage's new warning shows at once. Repeats, and
/// those that come from the cache, are gathered, and shown at the end with each text once. Of many that differ only in their
/// numbers, as those of a sweep do, a few stand for all.
/// </summary>
internal sealed partial class StageWarnings(ILogger log)
{
    private const int MostAlike = 3;

    private readonly HashSet<string> shown = [];
    private readonly Dictionary<string, HashSet<string>> alike = [];
    private readonly List<string> leftOut = [];
    private readonly List<Warning> gathered = [];

    public void Add(StageOutcome outcome)
    {
        foreach (string text in outcome.Warnings)
        {
            lock (shown)
            {
                if (IsOneTooMany(text))
                {
                    leftOut.Add(outcome.Record.Id.Text);
                }
                else if (outcome.State != StageState.Cached && shown.Add(text))
                {
                    log.Warn($"stage \"{outcome.Record.Id}\": {text}");
                }
                else
                {
                    gathered.Add(new(outcome.Record.Id.Text, text));
                }
            }
        }
    }

    public void Summarize()
    {
        var lines = gathered.OrderBy(warning => warning.Stage, IdOrder.Instance)
            .GroupBy(warning => warning.Text, warning => $"\"{warning.Stage}\"")
            .Select(group => $"{(group.Count() == 1 ? "stage" : "stages")} {Messages.Few([.. group])}: {group.Key}");
        foreach (string line in Wording.Shortened([.. lines]))
        {
            log.Warn(line.TrimStart());
        }

        if (leftOut.Count > 0)
        {
            var stages = leftOut.Distinct().Order(IdOrder.Instance).Select(id => $"\"{id}\"");
            log.Warn($"the same with other numbers for {Messages.Few([.. stages])}. --json lists them all.");
        }
    }

    [GeneratedRegex(@"[0-9][0-9.,]*")]
    private static partial Regex Number();

    private bool IsOneTooMany(string text)
    {
        string form = Number().Replace(text, "0");
        var texts = alike.TryGetValue(form, out var known) ? known : alike[form] = [];
        if (texts.Count < MostAlike)
        {
            texts.Add(text);
        }

        return !texts.Contains(text);
    }

    private sealed record Warning(string Stage, string Text);
}
