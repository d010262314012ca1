using System.Numerics;

namespace StreamRetrieval.Physics.Microwave;

/// <summary>Relative permittivities, with a positive imaginary part for loss.</summary>
internal static class Permittivity
{
    /// <summary>Turner, Kneifel and Cadeddu (2016), which holds for supercooled water.</summary>
    public static Complex Water(double ghz, double kelvin)
    {
        var t = kelvin - 273.15;
        var (first, second) = (81.11 * Math.Exp(-4.434e-3 * t), 2.025 * Math.Exp(-1.073e-2 * t));
        return 87.9144 + t * (-0.404399 + t * (9.58726e-4 - t * 1.32802e-6)) - first - second
            + Debye(first, Math.Tau * ghz * 1.302e-4 * Math.Exp(662.7 / (t + 134.2))) + Debye(second, Math.Tau * ghz * 1.012e-5 * Math.Exp(608.9 / (t + 134.2)));
    }

    /// <summary>The optical depth of 1 g/m² of cloud drops, which are far smaller than the wavelength.</summary>
    public static double DropAbsorption(double ghz, double kelvin) => Water(ghz, kelvin) is var water ? 0.06286e-3 * ghz * ((water - 1) / (water + 2)).Imaginary : 0;

    /// <summary>Mätzler (2006).</summary>
    public static Complex Ice(double ghz, double kelvin)
    {
        var (t, u, quantum) = (kelvin - 273.15, 300 / kelvin - 1, Math.Exp(335 / kelvin));
        var rising = 0.0207 / kelvin * quantum / Math.Pow(quantum - 1, 2) + 1.16e-11 * ghz * ghz + Math.Exp(-9.963 + 0.0372 * t);
        return new(3.1884 + 9.1e-4 * t, (0.00504 + 0.0062 * u) * Math.Exp(-22.1 * u) / ghz + rising * ghz);
    }

    /// <summary>Ice scattered through air, by the rule of Maxwell Garnett.</summary>
    public static Complex Snow(Complex ice, double iceShare) => iceShare * (ice - 1) / (ice + 2) is var polarised ? (1 + 2 * polarised) / (1 - polarised) : 0;

    /// <summary>Meissner and Wentz (2004, 2012), for -2 to 34 °C.</summary>
    /// <param name="s">The salinity, in parts per thousand.</param>
    public static Complex Sea(double ghz, double kelvin, double s = 35)
    {
        var t = kelvin - 273.15;
        var still = (37088.6 - 82.168 * t) / (421.854 + t) * Math.Exp(s * (-3.333e-3 + 4.74868e-6 * s));
        var middle = (5.7230 + t * (0.022379 - 7.1237e-4 * t)) * Math.Exp(s * (-6.28908e-3 + 1.76032e-4 * s - 9.22144e-5 * t));
        var fast = (3.6143 + 0.028841 * t) * (1 + s * (-2.04265e-3 + 1.57883e-4 * t));
        var bySalt = t <= 30 ? 2.3232e-3 + t * (-7.9208e-5 + t * (3.6764e-6 + t * (-3.5594e-7 + t * 8.9795e-9))) : 9.1873715e-4 + 1.5012396e-4 * (t - 30);
        var firstGhz = (45 + t) / (5.0478 + t * (-0.070315 + 6.0059e-4 * t)) * (1 + s * bySalt);
        var secondGhz = (45 + t) / (0.13652 + t * (1.4825e-3 + 2.4166e-4 * t)) * (1 + s * (-0.0199723 + 9.0588e-5 * (t + 30)));
        var siemens = (2.903602 + t * (0.08607 + t * (4.738817e-4 + t * (-2.991e-6 + t * 4.3047e-9)))) * s * (37.5109 + s * (5.45216 + 0.014409 * s)) / (1004.75 + s * (182.283 + s))
            * (1 + (6.9431 + s * (3.2841 - 0.099486 * s)) / (84.850 + s * (69.024 + s)) * (t - 15) / (49.843 + s * (-0.2276 + 0.00198 * s) + t));
        return fast + Debye(still - middle, ghz / firstGhz) + Debye(middle - fast, ghz / secondGhz) + new Complex(0, 17.9751 * siemens / ghz);
    }

    private static Complex Debye(double strength, double overRelaxation) => strength / new Complex(1, -overRelaxation);
}
