using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace PedFlow.Models.Kernels;

/// <summary>A single double: for processors without vectors, and for using a kernel's formula at one point.</summary>
internal readonly unsafe struct OneLane(double lanes) : ILanes<OneLane>
{
    private readonly double value = lanes;

    public static int Count => 1;

    public double Value => value;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(value);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator OneLane(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator /(OneLane a, OneLane b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator &(OneLane a, OneLane b) => FromBits(a.Bits & b.Bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator |(OneLane a, OneLane b) => FromBits(a.Bits | b.Bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator ^(OneLane a, OneLane b) => FromBits(a.Bits ^ b.Bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator <<(OneLane a, int bits) => FromBits(a.Bits << bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator >>>(OneLane a, int bits) => FromBits(a.Bits >>> bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane AddBits(OneLane a, OneLane b) => FromBits(a.Bits + b.Bits);

    [MethodImpl(AggressiveInlining)]
    public static OneLane Load(double* source) => new(*source);

    [MethodImpl(AggressiveInlining)]
    public static OneLane Abs(OneLane a) => new(double.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Floor(OneLane a) => new(double.Floor(a.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Sqrt(OneLane a) => new(double.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Min(OneLane a, OneLane b) => new(double.MinNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Max(OneLane a, OneLane b) => new(double.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane IfLess(OneLane a, OneLane b, OneLane then, OneLane otherwise) => a.value < b.value ? then : otherwise;

    [MethodImpl(AggressiveInlining)]
    public void Store(double* destination) => *destination = value;

    [MethodImpl(AggressiveInlining)]
    private static OneLane FromBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));
}
