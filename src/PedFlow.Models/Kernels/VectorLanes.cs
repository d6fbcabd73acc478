using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace PedFlow.Models.Kernels;

/// <summary>Four doubles with AVX2, and two with SSE or on Arm.</summary>
internal readonly unsafe struct VectorLanes(Vector<double> lanes) : ILanes<VectorLanes>
{
    private readonly Vector<double> value = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator VectorLanes(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator +(VectorLanes a, VectorLanes b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator -(VectorLanes a, VectorLanes b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator *(VectorLanes a, VectorLanes b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator /(VectorLanes a, VectorLanes b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator &(VectorLanes a, VectorLanes b) => new(a.value & b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator |(VectorLanes a, VectorLanes b) => new(a.value | b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator ^(VectorLanes a, VectorLanes b) => new(a.value ^ b.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator <<(VectorLanes a, int bits) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.value) << bits));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator >>>(VectorLanes a, int bits) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.value) >>> bits));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes AddBits(VectorLanes a, VectorLanes b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.value) + Vector.AsVectorUInt64(b.value)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Abs(VectorLanes a) => new(Vector.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Floor(VectorLanes a) => new(Vector.Floor(a.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Sqrt(VectorLanes a) => new(Vector.SquareRoot(a.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Min(VectorLanes a, VectorLanes b) => new(Vector.MinNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Max(VectorLanes a, VectorLanes b) => new(Vector.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes IfLess(VectorLanes a, VectorLanes b, VectorLanes then, VectorLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(AggressiveInlining)]
    public void Store(double* destination) => value.Store(destination);
}
