using System.Runtime.CompilerServices;
using PedFlow.Models.Kernels;

namespace PedFlow.Models.Schemes;

/// <summary>
/// The numerical fluxes of the appendix. Here p is ρ⁺ and m is ρ⁻; E is the east end of a cell and W the west end.
/// </summary>
internal sealed unsafe class CentralUpwindScheme<T> : ConservativeScheme<T>
    where T : unmanaged, ILanes<T>
{
    private const double AtRest = 1e-14;

    // Edges are taken a stretch at a time, in short loops. One long loop would spill its registers.
    private const int Stretch = 128;

    // Before each row lies a spare vector, which takes what is written beyond the ends of the rows on both sides of it.
    private const int Row = Stretch + Processor.MostLanes;

    // The rows of one side of a stretch's edges: the densities, their fluxes, D, and the fastest wave each way.
    private const int P = 0, M = Row, Rightward = 2 * Row, Leftward = 3 * Row, D = 4 * Row;
    private const int Forward = 5 * Row, Backward = 6 * Row, Side = 7 * Row;

    private readonly CentralUpwindOptions options;
    private readonly FluxFunction<T> function;

    // The side E of a stretch's edges, and then their side W.
    private readonly double* sides;

    // The speeds of the direction with the larger viscosity, which limits the step.
    private readonly Speeds moreViscous;

    // The flux through an open end carries waves that no edge's local speed sees.
    private readonly double leastWaveSpeed;
    private double waveSpeed;

    public CentralUpwindScheme(Scenario scenario, CentralUpwindOptions options, Arena arena)
        : base(scenario, arena)
    {
        this.options = options;
        function = new(scenario.SpeedsByDirection);
        sides = arena.Allocate<double>(2 * Side + Processor.MostLanes) + Processor.MostLanes;
        var (right, left) = scenario.SpeedsByDirection;
        double ViscousStep(Speeds speeds) => CentralUpwind.TimeStep(scenario.Grid, speeds, options, 0);
        moreViscous = ViscousStep(left) < ViscousStep(right) ? left : right;
        leastWaveSpeed = scenario.Ends is null ? 0 : scenario.SpeedsByDirection.Max;
    }

    protected override double LongestStep(double t) =>
        CentralUpwind.TimeStep(Scenario.Grid, moreViscous, options, Math.Max(waveSpeed, leastWaveSpeed));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fluxes(Rows density, Rows flux)
    {
        T fastest = 0;
        for (int first = 0; first <= Cells; first += Stretch)
        {
            int edges = Math.Min(Stretch, Cells + 1 - first);
            Reconstruct(density.Right + first, sides + P, edges);
            Reconstruct(density.Left + first, sides + M, edges);
            FillSide(sides, edges);
            FillSide(sides + Side, edges);
            fastest = T.Max(fastest, HyperbolicFluxes(flux, first, edges));
            if (options.Epsilon > 0)
            {
                SubtractViscousFluxes(density, flux, first, edges);
            }
        }

        waveSpeed = LaneMath.Largest(fastest) / 2;
    }

    /// <summary>What the queue demands, or what the first cell can take in if that is less.</summary>
    protected override double Entering(Passage passage, double own, double other) =>
        Math.Min(passage.Demand, F(Math.Max(own, 0.5)) * G(passage, other));

    /// <summary>What the last cell can send, or what the exit lets through if that is less.</summary>
    protected override double Leaving(Passage passage, double own, double other) =>
        Math.Min(F(Math.Min(own, 0.5)), F(Math.Min(passage.Exit, 0.5))) * G(passage, other);

    private static double F(double u) => FluxFunction<OneLane>.F(u).Value;

    private static double G(Passage passage, double u) => new FluxFunction<OneLane>.MeanSpeed(passage.Speeds).G(u).Value;

    /// <summary>Writes one density's row on both sides of some edges: (A.6), with the minmod limiter (A.4), (A.5).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reconstruct(double* u, double* row, int edges)
    {
        T theta = options.Theta / 2;
        for (nint j = -T.Count; j < edges; j += T.Count)
        {
            T west = T.Load(u + j - 1), here = T.Load(u + j), east = T.Load(u + j + 1);
            T backward = theta * (here - west), central = 0.25 * (east - west), forward = theta * (east - here);
            T least = T.Min(T.Min(backward, forward), central), most = T.Max(T.Max(backward, forward), central);

            // Half the cell's slope times Δx. Its east end is at the next edge.
            T rise = T.Max(least, T.Min(most, 0));
            (here + rise).Store(row + j + 1);
            (here - rise).Store(row + Side + j);
        }
    }

    /// <summary>Fills the other rows of one side of some edges from its densities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSide(double* side, int edges)
    {
        var f = function;
        for (double* at = side, end = side + edges; at < end; at += T.Count)
        {
            f.At(T.Load(at + P), T.Load(at + M), out T rightward, out T leftward, out T r, out T d);
            rightward.Store(at + Rightward);
            leftward.Store(at + Leftward);
            d.Store(at + D);

            // Twice the fastest waves' speeds: √D ± R, or, where the eigenvalues are complex, twice their modulus.
            T root = T.Sqrt(T.IfLess(d, 0, r * r - d, d)), drift = T.IfLess(d, 0, 0, r);
            (root + drift).Store(at + Forward);
            (root - drift).Store(at + Backward);
        }
    }

    /// <summary>Writes H of (A.7) for the edges of <see cref="sides"/>, and returns twice their largest local speeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T HyperbolicFluxes(Rows flux, int first, int edges)
    {
        T fastest = 0;
        nint j = first;
        for (double* e = sides, end = e + edges; e < end; e += T.Count, j += T.Count)
        {
            // Twice a⁺ and twice −a⁻. If either side is not hyperbolic, both are the larger spectral radius.
            double* w = e + Side;
            T forward = T.Max(T.Load(e + Forward), T.Load(w + Forward));
            T backward = T.Max(T.Load(e + Backward), T.Load(w + Backward)), radius = T.Max(forward, backward);
            T least = T.IfLess(T.Min(T.Load(e + D), T.Load(w + D)), 0, radius, 0);
            T plus = T.Max(forward, least), minus = T.Max(backward, least);

            // H = weight·F(E) + (1 − weight)·F(W) + weight·a⁻·(W − E), which is the mean flux if nothing moves.
            T spread = plus + minus, weight = T.IfLess(spread, 2 * AtRest, 0.5, plus / spread);
            T rest = 1 - weight, damping = T.IfLess(spread, 2 * AtRest, 0, weight * (-0.5 * minus));
            T rightward = weight * T.Load(e + Rightward) + rest * T.Load(w + Rightward);
            T leftward = weight * T.Load(e + Leftward) + rest * T.Load(w + Leftward);
            (rightward + damping * (T.Load(w + P) - T.Load(e + P))).Store(flux.Right + j);
            (damping * (T.Load(w + M) - T.Load(e + M)) - leftward).Store(flux.Left + j);
            fastest = T.Max(fastest, radius);
        }

        return fastest;
    }

    /// <summary>
    /// Subtracts P of (A.7), with Q = (ε/2)·[[g(m), (c1 − c2)f(p)], [(c1 − c2)f(m), g(p)]]. For c1 = c2 that is (4.11).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractViscousFluxes(Rows density, Rows flux, int first, int edges)
    {
        var (f, speeds) = (function, Scenario.SpeedsByDirection);
        bool skewed = speeds.Right.C1 != speeds.Right.C2 || speeds.Left.C1 != speeds.Left.C2;
        T viscosity = options.Epsilon / 2 / Scenario.Grid.Spacing;
        T rightSkew = speeds.Right.C1 - speeds.Right.C2, leftSkew = speeds.Left.C1 - speeds.Left.C2;
        nint j = first;
        for (double* e = sides, end = e + edges; e < end; e += T.Count, j += T.Count)
        {
            double* w = e + Side;
            T p = 0.5 * (T.Load(e + P) + T.Load(w + P)), dp = T.Load(density.Right + j) - T.Load(density.Right + j - 1);
            T m = 0.5 * (T.Load(e + M) + T.Load(w + M)), dm = T.Load(density.Left + j) - T.Load(density.Left + j - 1);
            T ofRight = f.Right.G(m) * dp, ofLeft = f.Left.G(p) * dm;
            if (skewed)
            {
                ofRight += rightSkew * FluxFunction<T>.F(p) * dm;
                ofLeft += leftSkew * FluxFunction<T>.F(m) * dp;
            }

            (T.Load(flux.Right + j) - viscosity * ofRight).Store(flux.Right + j);
            (T.Load(flux.Left + j) - viscosity * ofLeft).Store(flux.Left + j);
        }
    }
}
