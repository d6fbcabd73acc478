using System.Diagnostics;
using System.Security.Cryptography;

namespace PedFlow.Engine.Scripts;

/// <summary>A program that .NET's <see cref="Process"/> runs, which works on every platform.</summary>
internal sealed class PortableProcess : ChildProcess
{
    private readonly IncrementalHash outputHash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly IncrementalHash errorHash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly Process process;
    private readonly Task logging;

    public PortableProcess(Launch launch)
        : base(launch)
    {
        var start = new ProcessStartInfo(launch.Program, launch.Command.Skip(1))
        {
            WorkingDirectory = launch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in launch.Variables)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start) ?? throw new InvalidOperationException($"{launch.Program} did not start.");
        process.StandardInput.Close();
        logging = Task.WhenAll(
            Log.FollowAsync(process.StandardOutput.BaseStream, outputHash),
            Log.FollowAsync(process.StandardError.BaseStream, errorHash));
    }

    protected override int ExitCode => process.ExitCode;

    /// <summary>Of each stream by itself, since the two reach us in no fixed order.</summary>
    public ContentHash HashOfOutput() => ContentHash.Of([.. outputHash.GetCurrentHash(), .. errorHash.GetCurrentHash()]);

    public override void Dispose()
    {
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
        process.Dispose();
    }

    protected override bool WaitForExit(TimeSpan timeout) => process.WaitForExit(timeout);

    protected override bool WaitForEndOfLog(TimeSpan timeout) => logging.Wait(timeout);

    protected override Process FindProcess() => process;
}
