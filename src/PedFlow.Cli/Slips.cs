using System.CommandLine;
using System.CommandLine.Parsing;
using PedFlow.Engine.Reading;

namespace PedFlow.Cli;

/// <summary>Finds misspelt commands and options, and says what was probably meant.</summary>
internal static class Slips
{
    public static List<string> In(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens.FirstOrDefault(word => !word.StartsWith('-')) is { } name)
        {
            return [UnknownCommand(name, command)];
        }

        if (parsed.UnmatchedTokens.Count == 0 && !parsed.Tokens.Any(IsOptionAsArgument))
        {
            return [];
        }

        // Otherwise a misspelt option would be taken for a pattern, a run or a file.
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens)
            .Except(parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash)).Select(token => token.Value);
        var known = command.Options.Union(parsed.RootCommandResult.Command.Options).Select(option => option.Name).ToList();
        return
        [
            .. arguments.Concat(parsed.UnmatchedTokens).Where(word => word.StartsWith("--", StringComparison.Ordinal))
                .Select(word => $"Unrecognized option '{word}'.{OptionHint(word.Split('=')[0], known, parsed)}"),
            .. parsed.UnmatchedTokens.Where(word => known.Contains($"--{word}"))
                .Select(word => $"Unrecognized argument '{word}'. Did you mean '--{word}'?"),
        ];
    }

    public static string UnknownCommand(string name, Command root) => $"there is no command '{name}'."
        + Hint(name, [.. root.Subcommands.Where(command => !command.Hidden).Select(command => command.Name)]);

    private static bool IsOptionAsArgument(Token token) =>
        token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal);

    private static string OptionHint(string written, List<string> known, ParseResult parsed) =>
        parsed.RootCommandResult.Command.Subcommands.Where(other => other.Options.Any(option => option.Name == written))
            .Select(other => $"`{other.Name}`").ToList() is [_, ..] owners
            ? $" It belongs to {string.Join(", ", owners)}."
            : Hint(written, known);

    private static string Hint(string written, List<string> known)
    {
        var bare = known.ConvertAll(name => name.TrimStart('-'));
        string word = written.TrimStart('-');
        string? meant = bare.Find(name => word.Length > 1 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(word, bare);
        return meant is null ? "" : $" Did you mean '{known[bare.IndexOf(meant)]}'?";
    }
}
