using System.Numerics;

namespace StreamRetrieval.Physics.Optics;

/// <summary>The reflectance of a smooth surface for unpolarised light that arrives from the air.</summary>
internal static class Fresnel
{
    public static double Reflectance(Complex index, double cosIncidence)
    {
        var refracted = Complex.Sqrt(1 - (1 - cosIncidence * cosIncidence) / (index * index));
        var s = Complex.Abs((cosIncidence - index * refracted) / (cosIncidence + index * refracted));
        var p = Complex.Abs((index * cosIncidence - refracted) / (index * cosIncidence + refracted));
        return (s * s + p * p) / 2;
    }

    /// <summary>For facets that face every way.</summary>
    public static double Diffuse(Complex index)
    {
        const int Steps = 100;
        return Enumerable.Range(0, Steps).Select(step => (step + 0.5) / Steps).Average(cos => 2 * cos * Reflectance(index, cos));
    }
}
