namespace StreamRetrieval.Physics;

/// <summary>Linear interpolation on rising nodes. Beyond the ends it holds the end values.</summary>
internal static class Interpolation
{
    /// <summary>The interval that holds <paramref name="x"/>, and how far along it x lies.</summary>
    public static (int Index, float Fraction) Bracket(ReadOnlySpan<float> nodes, float x)
    {
        var found = nodes.BinarySearch(x);
        var index = Math.Clamp(found >= 0 ? found : ~found - 1, 0, nodes.Length - 2);
        var width = nodes[index + 1] - nodes[index];
        return (index, width > 0 ? Math.Clamp((x - nodes[index]) / width, 0, 1) : 0);
    }

    public static float At(ReadOnlySpan<float> values, (int Index, float Fraction) at)
        => values[at.Index] + (values[at.Index + 1] - values[at.Index]) * at.Fraction;

    /// <summary>At a fractional index.</summary>
    public static double At(ReadOnlySpan<double> values, double index)
    {
        var below = Math.Clamp((int)index, 0, values.Length - 2);
        return double.Lerp(values[below], values[below + 1], index - below);
    }

    public static float Linear(ReadOnlySpan<float> nodes, ReadOnlySpan<float> values, float x) => At(values, Bracket(nodes, x));
}
