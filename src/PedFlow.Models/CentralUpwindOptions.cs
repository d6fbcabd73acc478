namespace PedFlow.Models;

/// <summary>The viscosity and the numerical parameters of <see cref="CentralUpwind"/>. The defaults are the paper's.</summary>
public sealed record CentralUpwindOptions
{
    /// <summary>The viscosity ε of §4.1, in metres. 0 gives the inviscid system (4.7).</summary>
    public double Epsilon { get; init => field = Require.InRange(value, 0, double.MaxValue); }

    /// <summary>The limiter's θ in (A.4), from 1 (most dissipative) to 2.</summary>
    public double Theta { get; init => field = Require.InRange(value, 1, 2); } = 1;

    /// <summary>The CFL number. Above 0.5 the scheme may oscillate, and above 1 it may be unstable.</summary>
    public double Cfl { get; init => field = Require.Positive(value); } = 0.5;
}
