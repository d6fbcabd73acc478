using System.Numerics;
using System.Runtime.Intrinsics;

namespace PedFlow.Models.Kernels;

/// <summary>Which implementation of <see cref="ILanes{T}"/> a kernel runs on.</summary>
internal enum LaneWidth
{
    One,
    Vector,
    Wide,
}

internal static class Processor
{
    /// <summary>No kernel has more lanes than this, so it is what rows are padded by.</summary>
    public const int MostLanes = 8;

    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Wide : Vector.IsHardwareAccelerated ? LaneWidth.Vector : LaneWidth.One;
}
