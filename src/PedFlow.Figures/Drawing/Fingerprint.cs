using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using PedFlow.Engine;

namespace PedFlow.Figures.Drawing;

/// <summary>A hash of what a figure shows. Unlike its pixels, it is the same on every platform.</summary>
internal static class Fingerprint
{
    public static ContentHash Of(Figure figure)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Text($"{figure.PerRow} {figure.Colors} {figure.Note}");
        foreach (var panel in figure.Panels)
        {
            Text($"{panel.X} {panel.Y} {panel.Title}");
            Text(string.Join('\0', [.. panel.X.Names ?? [], "", .. panel.Y.Names ?? []]));
            Text(string.Join<object>('\0', [.. panel.Guides, .. panel.Arrows, .. panel.Annotations]));
            Numbers(panel.Map?.XEdges, panel.Map?.YEdges, panel.Map?.Values);
            foreach (var series in panel.Series)
            {
                Text($"{series.Style} {series.Label}\0{series.ErrorLabel}");
                Numbers(series.X, series.Y, series.Error);
            }
        }

        return ContentHash.FromDigest(hash.GetHashAndReset());

        void Text(string text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text.Length}:{text}"));

        void Numbers(params ReadOnlySpan<double[]?> arrays)
        {
            foreach (double[]? array in arrays)
            {
                // Processors disagree on the sign of a NaN that they compute.
                double[] values = [.. array ?? []];
                values.AsSpan().Replace(double.NaN, double.NaN);
                Text($"{values.Length}");
                hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
            }
        }
    }
}
