using System.Numerics;

namespace StreamRetrieval.Physics.Optics;

/// <summary>Exact scattering by homogeneous spheres.</summary>
internal static class Mie
{
    /// <param name="x">The size parameter, π × diameter / wavelength.</param>
    /// <param name="index">n + ik, with k ≥ 0 absorbing.</param>
    public static Efficiencies Sphere(double x, Complex index)
    {
        var terms = (int)(x + 4.05 * Math.Cbrt(x) + 2);
        var logDerivative = LogDerivatives(index * x, terms);

        // The Riccati-Bessel function ξ = ψ - iχ, at orders -1 and 0. Its upward recurrence is stable this far.
        Complex before = new(Math.Cos(x), Math.Sin(x)), last = new(Math.Sin(x), -Math.Cos(x)), lastA = 0, lastB = 0;
        double extinction = 0, scattering = 0, forward = 0;
        for (var n = 1; n <= terms; n++)
        {
            var xi = (2 * n - 1) / x * last - before;
            Complex electric = logDerivative[n] / index + n / x, magnetic = logDerivative[n] * index + n / x;
            var a = (electric * xi.Real - last.Real) / (electric * xi - last);
            var b = (magnetic * xi.Real - last.Real) / (magnetic * xi - last);
            extinction += (2 * n + 1) * (a.Real + b.Real);
            scattering += (2 * n + 1) * (Inner(a, a) + Inner(b, b));
            forward += (2.0 * n + 1) / (n * (n + 1.0)) * Inner(a, b) + (n - 1.0) * (n + 1) / n * (Inner(lastA, a) + Inner(lastB, b));
            (before, last, lastA, lastB) = (last, xi, a, b);
        }

        return new(2 * extinction / (x * x), 2 * (extinction - scattering) / (x * x), 2 * forward / scattering);
    }

    /// <summary>Spheres with a gamma distribution of sizes.</summary>
    public static Efficiencies Gamma(double effectiveDiameterUm, double nu, double wavelengthUm, Complex index)
        => Efficiencies.OverGamma(effectiveDiameterUm, nu, um => Sphere(Math.PI * um / wavelengthUm, index));

    // ψ'(z) / ψ(z), by downward recurrence from far enough up that the start is forgotten.
    private static Complex[] LogDerivatives(Complex z, int terms)
    {
        var (values, value) = (new Complex[terms + 1], Complex.Zero);
        for (var n = (int)(Math.Max(terms, z.Magnitude) + 8 * Math.Cbrt(z.Magnitude)) + 16; n > 0; n--)
        {
            if (n <= terms)
            {
                values[n] = value;
            }

            value = n / z - 1 / (value + n / z);
        }

        return values;
    }

    private static double Inner(Complex a, Complex b) => a.Real * b.Real + a.Imaginary * b.Imaginary;
}
