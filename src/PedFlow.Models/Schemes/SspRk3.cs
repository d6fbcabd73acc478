using System.Runtime.CompilerServices;
using PedFlow.Models.Kernels;

namespace PedFlow.Models.Schemes;

/// <summary>
/// The third-order strong-stability-preserving Runge-Kutta method (Gottlieb, Shu and Tadmor, 2001). Each of its three
/// stages takes an Euler step from the stage before, and goes a share of the way from the start of the step to there.
/// </summary>
internal static class SspRk3
{
    public const double First = 1, Second = 1.0 / 4, Third = 2.0 / 3;

    // As an increment, since weights of 1/3 and 2/3 do not add up to 1 in binary and would drain mass at every step.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Blend<T>(T start, T euler, T share)
        where T : unmanaged, ILanes<T> => start + share * (euler - start);
}
