using System.Runtime.InteropServices;

namespace PedFlow.Models.Kernels;

/// <summary>
/// A solver's working memory: zeroed, aligned to cache lines so that no vector straddles two, and freed at once.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    public const int CacheLine = 64;

    private readonly List<nint> blocks = [];

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        // Zeroed pages come from the system untouched, so the part of a long lattice that nobody visits costs nothing.
        nint block = (nint)NativeMemory.AllocZeroed(checked((nuint)(count * sizeof(T) + CacheLine)));
        blocks.Add(block);
        return (T*)((block + CacheLine - 1) & -CacheLine);
    }

    public void Dispose()
    {
        blocks.ForEach(block => NativeMemory.Free((void*)block));
        blocks.Clear();
    }
}
