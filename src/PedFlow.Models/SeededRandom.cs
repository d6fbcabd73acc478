using System.Numerics;

namespace PedFlow.Models;

/// <summary>
/// Random numbers that depend on a seed and a stream index alone, on every platform and runtime.
/// The generator is xoshiro256++ (Blackman and Vigna, 2021). An instance is for one thread.
/// </summary>
public sealed class SeededRandom
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong s0, s1, s2, s3;

    /// <summary>Starts stream <paramref name="stream"/> of <paramref name="seed"/>. No two pairs share a state.</summary>
    public SeededRandom(long seed, long stream) => Restart(seed, stream);

    /// <summary>64 uniform bits.</summary>
    public ulong NextUInt64()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>A uniform multiple of 2⁻⁵³ in [0, 1).</summary>
    public double NextDouble() => (long)(NextUInt64() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform integer in [0, <paramref name="count"/>), with a bias below 2⁻³³.</summary>
    public int NextIndex(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(NextUInt64(), (ulong)count, out _);
    }

    /// <summary>
    /// Fills <paramref name="chosen"/> with a uniform subset of <paramref name="count"/> consecutive integers.
    /// </summary>
    internal void Choose(int count, int first, Span<int> chosen)
    {
        for (int i = 0, taken = 0; taken < chosen.Length; i++)
        {
            chosen[taken] = first + i;
            taken += NextIndex(count - i) < chosen.Length - taken ? 1 : 0;
        }
    }

    internal void Restart(long seed, long stream)
    {
        // Feistel rounds: (seed, stream) can be read back from any two neighbouring words, and each word depends on both.
        ulong a = Mix((ulong)seed), b = (ulong)stream ^ Mix(a);
        s0 = a ^ Mix(b);
        s1 = b ^ Mix(s0);
        s2 = s0 ^ Mix(s1);
        s3 = s1 ^ Mix(s2);
    }

    // One output of SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong z)
    {
        z += GoldenGamma;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
