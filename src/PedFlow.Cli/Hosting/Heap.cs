using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PedFlow.Cli.Hosting;

/// <summary>The memory that a command starts with.</summary>
internal static class Heap
{
    // Most commands, such as a run of 5,000 cached stages, end before they have allocated this much.
    private const int ForSmallObjects = 96 << 20, ForLargeObjects = 16 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>Puts off the first collection, and has Linux supply the memory 2 MB at a time, with a fault for each.</summary>
    public static void Prepare()
    {
        GC.TryStartNoGCRegion(ForSmallObjects + ForLargeObjects, ForLargeObjects, disallowFullBlockingGC: true);
        if (OperatingSystem.IsLinux())
        {
            // The heap grows upward from the newest object. Advice changes no byte, so a wrong guess does no harm.
            object newest = new();
            nint page = Unsafe.As<object, nint>(ref newest) & -Environment.SystemPageSize;
            _ = Advise(page, ForSmallObjects + ForLargeObjects, AdviseHugePages);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
