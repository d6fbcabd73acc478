namespace PedFlow.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A stage failed, or <c>verify</c> found a difference.</summary>
    Failed = 1,

    BadInput = 2,
    Interrupted = 130,
}
