using System.Runtime.CompilerServices;
using PedFlow.Models.Kernels;

namespace PedFlow.Models.Schemes;

/// <summary>The lattice equations (3.2) in their flux form (4.1), (4.2).</summary>
internal sealed unsafe class MesoscopicScheme<T>(Scenario scenario, Arena arena) : ConservativeScheme<T>(scenario, arena)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Fluxes(Rows density, Rows flux)
    {
        var speeds = Scenario.Speeds;
        T c0 = speeds.C0, c1 = speeds.C1, c2 = speeds.C2, c3 = speeds.C3;
        for (nint j = 0, cells = Cells; j <= cells; j += T.Count)
        {
            T pWest = T.Load(density.Right + j - 1), pEast = T.Load(density.Right + j);
            T mWest = T.Load(density.Left + j - 1), mEast = T.Load(density.Left + j);
            (pWest * (1 - pEast) * MeanSpeed(mWest, mEast, c0, c1, c2, c3)).Store(flux.Right + j);
            (mEast * (mWest - 1) * MeanSpeed(pEast, pWest, c0, c1, c2, c3)).Store(flux.Left + j);
        }

        return Mesoscopic.TimeStep(Scenario.Grid, speeds);
    }

    /// <summary>The hop rule averaged over opponents who are in the walker's cell and in the next independently.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T MeanSpeed(T here, T ahead, T c0, T c1, T c2, T c3) =>
        (1 - ahead) * (c0 * (1 - here) + c1 * here) + ahead * (c2 * (1 - here) + c3 * here);
}
