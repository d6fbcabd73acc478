namespace PedFlow.Models.Tests;

internal static class Allocations
{
    /// <summary>Asserts that a hundred times the work allocates less than one more byte per unit of it.</summary>
    public static void AssertIndependentOfSize(Action<int> work)
    {
        long Bytes(int size)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work(size);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Bytes(10);
        long small = Bytes(10);
        Assert.InRange(Bytes(1000), 0, small + 1000);
    }
}
