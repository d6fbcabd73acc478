using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using PedFlow.Engine.Disk;

namespace PedFlow.Engine.Scripts;

/// <summary>A running program, and whatever it starts.</summary>
internal abstract class ChildProcess(Launch launch) : IDisposable
{
    private static readonly TimeSpan LogGrace = TimeSpan.FromMilliseconds(500);

    public ProgramLog Log { get; } = new();

    /// <summary>Whether processes that it started were still running when it ended.</summary>
    public bool LeftChildren { get; private set; }

    /// <summary>Once it has ended. A signal that ended it counts as 128 more than its number.</summary>
    protected abstract int ExitCode { get; }

    /// <summary>Waits for the program to end. Returns how it failed, to follow its name, or null if it did not.</summary>
    public string? Wait(double? timeoutSeconds, CancellationToken cancellation)
    {
        bool ended;
        using (cancellation.Register(() => KillTree(FindProcess)))
        {
            ended = WaitForExit(timeoutSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan);
        }

        // A log that stays open is held by a child that outlived the program, and that could still change the outputs.
        LeftChildren = ended && !WaitForEndOfLog(LogGrace);
        if (!ended || cancellation.IsCancellationRequested || LeftChildren)
        {
            EndAll();
        }

        cancellation.ThrowIfCancellationRequested();
        return !ended ? $"ran into its timeout of {timeoutSeconds} s" : ExitCode != 0 ? $"ended with exit code {ExitCode}" : null;
    }

    public void EndAll()
    {
        KillTree(FindProcess);
        WaitForExit(LogGrace);
        foreach (string entry in OperatingSystem.IsLinux() ? Directory.GetDirectories("/proc") : [])
        {
            if (int.TryParse(Path.GetFileName(entry), out int id))
            {
                Scratch.Quietly(() => KillIfMarked(id));
            }
        }

        WaitForEndOfLog(LogGrace);
    }

    public abstract void Dispose();

    protected static void KillTree(Func<Process?> find)
    {
        try
        {
            find()?.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended by itself, or belongs to another user now.
        }
    }

    /// <summary>False if the program is still running after that time.</summary>
    protected abstract bool WaitForExit(TimeSpan timeout);

    /// <summary>False if some process still holds the program's standard output or error after that time.</summary>
    protected abstract bool WaitForEndOfLog(TimeSpan timeout);

    /// <summary>Null once its id may be another process's. Any thread may ask.</summary>
    protected abstract Process? FindProcess();

    private void KillIfMarked(int id)
    {
        byte[] mark = Encoding.ASCII.GetBytes($"{launch.Mark.Key}={launch.Mark.Value}");
        if (File.ReadAllBytes($"/proc/{id}/environ").AsSpan().IndexOf(mark) >= 0)
        {
            KillTree(() => Process.GetProcessById(id));
        }
    }
}
