using System.Buffers;
using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PedFlow.Engine.Scripts;

/// <summary>
/// A program that Linux's posix_spawn runs. The thread that waits for it also reads its log, where a
/// <see cref="PortableProcess"/> wakes several other threads. That is a large part of what a quick command costs.
/// </summary>
internal sealed class SpawnedProcess : ChildProcess
{
    private const int Closed = -1;

    private static readonly Lazy<Variable[]> Inherited = new(() =>
        [.. Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().Select(one => new Variable($"{one.Key}", one.Value))]);

    private readonly int id;

    // The descriptors that tell of its exit, and that bring its standard output and error. Each is closed once that has ended.
    private int exit = Closed, output = Closed;
    private int status;

    public SpawnedProcess(Launch launch)
        : base(launch)
    {
        Variable[] added = [.. launch.Variables.Select(variable => new Variable(variable.Key, variable.Value))];
        nint[] environment = [.. added.Reverse().UnionBy(Inherited.Value, one => one.Name).Select(one => one.Text)];
        int input = Closed, written = Closed;
        try
        {
            (input, written) = ProcessCalls.NewPipe();
            Close(ref written);
            (output, written) = ProcessCalls.NewPipe();
            id = ProcessCalls.Spawn([launch.Program, .. launch.Command.Skip(1)], environment, launch.Folder, input, written);
            exit = ProcessCalls.Checked(ProcessCalls.WatchProcess(id));
        }
        catch (Win32Exception)
        {
            if (id != 0)
            {
                // Nothing would wait for it.
                KillTree(() => Process.GetProcessById(id));
            }

            Dispose();
            throw;
        }
        finally
        {
            Close(ref input);
            Close(ref written);
            Array.ForEach(added, variable => Marshal.FreeCoTaskMem(variable.Text));
        }
    }

    /// <summary>Not in a container's first process, where .NET takes the exit code of every child.</summary>
    public static bool IsAvailable { get; } = ProcessCalls.CanSpawn && Environment.ProcessId != 1 && CanWatchProcesses();

    protected override int ExitCode => (status & 0x7F) is > 0 and var signal ? 128 + signal : (status >> 8) & 0xFF;

    public override void Dispose()
    {
        Close(ref exit);
        Close(ref output);
    }

    protected override bool WaitForExit(TimeSpan timeout) => FollowUntilClosed(ref exit, timeout);

    protected override bool WaitForEndOfLog(TimeSpan timeout) => FollowUntilClosed(ref output, timeout);

    protected override Process? FindProcess() => Volatile.Read(ref exit) == Closed ? null : Process.GetProcessById(id);

    private static bool CanWatchProcesses()
    {
        int own = ProcessCalls.WatchProcess(Environment.ProcessId);
        bool isOpen = own != Closed;
        Close(ref own);
        return isOpen;
    }

    private static void Close(ref int descriptor)
    {
        if (Interlocked.Exchange(ref descriptor, Closed) is not Closed and var open)
        {
            Libc.Close(open);
        }
    }

    private bool FollowUntilClosed(ref int awaited, TimeSpan timeout)
    {
        long end = timeout == Timeout.InfiniteTimeSpan
            ? long.MaxValue
            : Environment.TickCount64 + (long)timeout.TotalMilliseconds;
        for (long left = 1; awaited != Closed && left > 0;)
        {
            // The last look waits for nothing. It finds what ended while this process was suspended.
            left = end - Environment.TickCount64;
            var (hasExited, hasOutput) = ProcessCalls.Poll(exit, output, (int)Math.Clamp(left, 0, int.MaxValue));
            if (hasOutput)
            {
                ReadOutput();
            }

            if (hasExited)
            {
                Close(ref exit);
                if (ProcessCalls.Reap(id, out status, options: 0) != id)
                {
                    throw new IOException("its exit code was lost, since this process ignores the signal SIGCHLD.");
                }
            }
        }

        return awaited == Closed;
    }

    private void ReadOutput()
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        if (Libc.Read(output, buffer, buffer.Length) is > 0 and var count)
        {
            Log.Add(buffer.AsSpan(0, (int)count));
        }
        else
        {
            Close(ref output);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>An entry of an environment, in native memory.</summary>
    private sealed class Variable(string name, object? value)
    {
        public string Name => name;

        public nint Text { get; } = Marshal.StringToCoTaskMemUTF8($"{name}={value}");
    }
}
