using System.Runtime.CompilerServices;
using PedFlow.Models.Kernels;

namespace PedFlow.Models.Schemes;

/// <summary>
/// Two densities that change only by the fluxes through their cells' edges: (4.1), and (A.2) with its signs mended.
/// </summary>
internal abstract unsafe class ConservativeScheme<T> : Scheme
    where T : unmanaged, ILanes<T>
{
    // Rows continue periodically beyond both ends, so the lanes of a last, partial vector repeat real cells.
    private const int Ghosts = 3 * Processor.MostLanes;

    // Tails would decay into subnormal numbers, which are slow. Products of two densities above this one stay normal.
    private const double Negligible = 1e-100;

    // As a solution blows up its steps shrink, so it may take for ever to reach infinity itself.
    private const double Unbounded = 1e6;

    private readonly Arena arena;
    private readonly Rows state, stage, flux;

    protected ConservativeScheme(Scenario scenario, Arena arena)
        : base(scenario)
    {
        (this.arena, Cells) = (arena, scenario.Grid.Cells);
        state = NewRows();
        stage = NewRows();
        flux = NewRows();
        scenario.Right.Density.CellAverages(scenario.Grid).CopyTo(new Span<double>(state.Right, Cells));
        scenario.Left.Density.CellAverages(scenario.Grid).CopyTo(new Span<double>(state.Left, Cells));
        FillGhosts(state.Right);
        FillGhosts(state.Left);
    }

    protected int Cells { get; }

    protected Rows NewRows() =>
        new(arena.Allocate<double>(Cells + 2 * Ghosts) + Ghosts, arena.Allocate<double>(Cells + 2 * Ghosts) + Ghosts);

    /// <summary>Writes the rightward flux through the left edge of cells 0 to <see cref="Cells"/>.</summary>
    /// <returns>The longest step that may be taken from <paramref name="density"/>.</returns>
    protected abstract double Fluxes(Rows density, Rows flux);

    protected sealed override double Step(double t, double longest)
    {
        double dt = Math.Min(Fluxes(state, flux), longest), ratio = dt / Scenario.Grid.Spacing;
        Advance(state, stage, ratio, SspRk3.First);
        Fluxes(stage, flux);
        Advance(stage, stage, ratio, SspRk3.Second);
        Fluxes(stage, flux);
        return Advance(stage, state, ratio, SspRk3.Third) < Unbounded ? dt : throw Diverged(t + dt);
    }

    protected sealed override Snapshot Densities(double time) =>
        new(time, new Span<double>(state.Right, Cells).ToArray(), new Span<double>(state.Left, Cells).ToArray());

    private double Advance(Rows from, Rows to, double ratio, double share) => Math.Max(
        Advance(state.Right, from.Right, flux.Right, to.Right, ratio, share),
        Advance(state.Left, from.Left, flux.Left, to.Left, ratio, share));

    /// <returns>The largest magnitude written, with NaN counted as <see cref="Unbounded"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(double* start, double* from, double* h, double* to, double ratio, double share)
    {
        T k = ratio, weight = share, largest = 0;
        for (nint j = 0, cells = Cells; j < cells; j += T.Count)
        {
            T value = SspRk3.Blend(T.Load(start + j), T.Load(from + j) - k * (T.Load(h + j + 1) - T.Load(h + j)), weight);
            T size = T.Abs(value);
            T.IfLess(size, Negligible, 0, value).Store(to + j);
            largest = T.Max(largest, T.IfLess(size, Unbounded, size, Unbounded));
        }

        FillGhosts(to);
        return LaneMath.Largest(largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillGhosts(double* row)
    {
        for (nint i = 0, cells = Cells; i < Ghosts; i++)
        {
            row[cells + i] = row[i];
            row[-1 - i] = row[cells - 1 - i];
        }
    }

    private NotFiniteNumberException Diverged(double t)
    {
        int cell = Enumerable.Range(0, Cells).First(j =>
            !(Math.Max(Math.Abs(state.Right[j]), Math.Abs(state.Left[j])) < Unbounded));
        return new(FormattableString.Invariant(
            $"The solution stops being finite at t = {t:G6} s, x = {Scenario.Grid.Centre(cell):G6} m."));
    }

    /// <summary>One number per cell for each direction.</summary>
    protected readonly struct Rows(double* right, double* left)
    {
        public double* Right { get; } = right;

        public double* Left { get; } = left;
    }
}
