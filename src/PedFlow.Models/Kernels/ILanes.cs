namespace PedFlow.Models.Kernels;

/// <summary>
/// One or several doubles, operated on at once. Kernels are written once against this interface. Every operation is
/// exact or correctly rounded, and none mixes lanes, so a result does not depend on how many lanes there are.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    /// <summary>Adds the bit patterns as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    static abstract T Load(double* source);

    static abstract T Abs(T a);

    static abstract T Floor(T a);

    static abstract T Sqrt(T a);

    /// <summary>The smaller. Processors disagree on NaN and on the sign of a zero, so no result may depend on either.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger, with the same caveat as <see cref="Min"/>.</summary>
    static abstract T Max(T a, T b);

    /// <summary>In each lane, <c>a &lt; b ? then : otherwise</c>.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    void Store(double* destination);
}
