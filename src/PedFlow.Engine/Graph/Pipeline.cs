using System.IO.Enumeration;
using PedFlow.Engine.Disk;
using PedFlow.Engine.Reading;
using PedFlow.Engine.Settings;
using PedFlow.Engine.Slurm;

namespace PedFlow.Engine.Graph;

/// <summary>A checked pipeline.</summary>
/// <param name="Files">The full paths of its files, the main one first.</param>
/// <param name="Seed">Its seed, after <c>--set</c>.</param>
/// <param name="Stages">Its stages, each after its inputs.</param>
/// <param name="Slurm">How it runs on a cluster.</param>
public sealed record Pipeline(IReadOnlyList<string> Files, ulong Seed, IReadOnlyList<Stage> Stages, SlurmSettings Slurm)
{
    /// <summary>What looks mistaken and concerns no one stage.</summary>
    public IReadOnlyList<Problem> Warnings { get; init; } = [];

    /// <summary>The name of its lock, and of the pipeline in the history.</summary>
    public string Name => NameOf(Files[0]);

    public static string NameOf(string file) => Path.GetFileNameWithoutExtension(file);

    /// <summary>In a pattern, <c>*</c> is any text, slashes included, and <c>?</c> one character.</summary>
    public static bool Matches(string pattern, string id) =>
        FileSystemName.MatchesSimpleExpression(pattern, id, ignoreCase: false);

    /// <summary>The stages that a command's patterns name, all if there are none. A folder names every stage in it.</summary>
    /// <exception cref="BadInputException">A pattern matches no stage.</exception>
    public IReadOnlyList<Stage> Matching(IReadOnlyList<string> patterns)
    {
        List<Problem> unmatched = [.. Unmatched(patterns, Stages.Select(stage => stage.Id.Text), Files[0])];
        return unmatched.Count > 0 ? throw new BadInputException(unmatched)
            : patterns.Count == 0 ? Stages
            : [.. Stages.Where(stage => patterns.Any(pattern => Selects(pattern, stage.Id.Text)))];
    }

    /// <summary>
    /// Sees that no file that a stage reads is one that a stage writes, which would be an edge unknown to the graph.
    /// </summary>
    /// <exception cref="BadInputException">One is.</exception>
    public void RequireApartFrom(string results)
    {
        var readers = Stages.SelectMany(stage => stage.Files, (stage, file) => new { Stage = stage, File = file })
            .ToLookup(use => Path.GetRelativePath(results, use.File.FullPath).Replace('\\', '/'));
        List<string> inside =
            [.. readers.Select(reader => reader.Key).Where(path => !path.StartsWith("../", StringComparison.Ordinal))];
        List<Problem> problems =
        [
            .. from writer in readers.Count > 0 ? Stages : []
               from suffix in writer.OutputSuffixes
               from path in Reached(writer.Id.Text + suffix)
               from use in readers[path]
               select new Problem(
                   use.Stage.Place ?? new(Name),
                   $"the file {use.File.Name} is where \"{writer.Id}\" writes its result. Name that stage as an input, "
                       + "or move the file.",
                   use.Stage.Id.Text),
        ];
        if (problems.Count > 0)
        {
            throw new BadInputException(problems);
        }

        IEnumerable<string> Reached(string output) =>
            PathPattern.NamesMany(output) ? inside.Where(path => PathPattern.Matches(output, path)) : [output];
    }

    /// <summary>The matching stages and all that they need, each after its inputs.</summary>
    public IReadOnlyList<Stage> Needed(IReadOnlyList<string> patterns) =>
        patterns.Count == 0 ? Stages : GraphOrder.InputsFirst(Matching(patterns), stage => stage.Inputs);

    /// <summary>Whether a pattern on the command line names a stage, or the folder that it is in.</summary>
    internal static bool Selects(string pattern, string id) => Matches(pattern, id) || Matches($"{pattern.TrimEnd('/')}/*", id);

    internal static IEnumerable<Problem> Unmatched(IEnumerable<string> patterns, IEnumerable<string> ids, string file) =>
        patterns.Where(pattern => !ids.Any(id => Selects(pattern, id))).Select(pattern =>
            new Problem(new(Path.GetFileName(file)), $"no stage matches {Json.Quote(pattern)}.{Spelling.Hint(pattern, ids)}"));
}
