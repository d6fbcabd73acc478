using System.CommandLine;

namespace PedFlow.Cli.Commands;

/// <summary>A command: its syntax, its help and what it does.</summary>
internal abstract class PedFlowCommand(string name, string description, string example) : Command(name, description)
{
    /// <summary>The arguments of a typical call, for <c>--help</c>.</summary>
    public string Example => example;

    public abstract ExitCode Execute(Invocation call);

    protected Argument<string[]> AddPatterns()
    {
        Argument<string[]> patterns =
            new("PATTERN") { Description = "Stage ids, folders of them, or patterns with *; all stages if none" };
        patterns.Validators.Add(result =>
        {
            // Otherwise a misspelt option would be taken for a pattern.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } option)
            {
                result.AddError($"Unrecognized option '{option.Value}'.");
            }
        });
        return With(patterns);
    }

    protected void AddClusterOptions(Options options) => Array.ForEach(options.Cluster, Add);

    protected Argument<T> With<T>(Argument<T> argument)
    {
        Add(argument);
        return argument;
    }

    protected Option<T> With<T>(Option<T> option)
    {
        Add(option);
        return option;
    }
}
