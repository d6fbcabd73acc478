using Microsoft.Extensions.Logging;
using PedFlow.Cli.Display;

namespace PedFlow.Cli.Hosting;

/// <summary>
/// Writes the log to standard error as plain lines, through the terminal, which keeps them clear of the live display.
/// </summary>
internal sealed class TerminalLogger(Terminal terminal, LogLevel least = LogLevel.Information) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("PedFlow", StringComparison.Ordinal) ? this : new TerminalLogger(terminal, LogLevel.Critical);

    public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            terminal.Error((logLevel > LogLevel.Warning ? "error: " : logLevel == LogLevel.Warning ? "warning: " : "")
                + formatter(state, exception));
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}

/// <summary>The three things that the program logs. A message is passed as state, so that braces in it stay text.</summary>
internal static class Messages
{
    public static void Tell(this ILogger logger, string message) => Write(logger, LogLevel.Information, message);

    public static void Warn(this ILogger logger, string message) => Write(logger, LogLevel.Warning, message);

    public static void Fail(this ILogger logger, string message) => Write(logger, LogLevel.Error, message);

    private static void Write(ILogger logger, LogLevel level, string message) =>
        logger.Log(level, default, message, null, (text, _) => text);
}
