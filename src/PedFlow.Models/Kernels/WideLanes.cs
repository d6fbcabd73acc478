using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace PedFlow.Models.Kernels;

/// <summary>Eight doubles, for processors with AVX-512.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> lanes) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.value & b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.value | b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.value ^ b.value);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator <<(WideLanes a, int bits) => new((a.value.AsUInt64() << bits).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator >>>(WideLanes a, int bits) => new((a.value.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => new((a.value.AsUInt64() + b.value.AsUInt64()).AsDouble());

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Floor(WideLanes a) => new(Vector512.Floor(a.value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes IfLess(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(AggressiveInlining)]
    public void Store(double* destination) => value.Store(destination);
}
