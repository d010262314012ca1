using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics;

/// <summary>Planck's law for one band, B(T) = Fk1 / (exp(Fk2 / (A + B T)) - 1), in mW/(m² sr cm⁻¹).</summary>
/// <remarks>A and B correct for the width of the band, as <c>planck_bc1</c> and <c>planck_bc2</c> do in an ABI file.</remarks>
internal readonly record struct Planck(float Fk1, float Fk2, float A, float B)
{
    private const double FirstConstant = 1.191042972e-5;
    private const double SecondConstant = 1.438776877;

    public static Planck At(double wavenumberCm1, double a = 0, double b = 1)
        => new((float)(FirstConstant * Math.Pow(wavenumberCm1, 3)), (float)(SecondConstant * wavenumberCm1), (float)a, (float)b);

    public float Radiance(float kelvin) => Fk1 / (MathF.Exp(Fk2 / (A + B * kelvin)) - 1);

    public float Temperature(float radiance) => (Fk2 / MathF.Log(1 + Fk1 / radiance) - A) / B;

    /// <summary>dB/dT.</summary>
    public float Slope(float kelvin) => Slope(kelvin, Radiance(kelvin));

    /// <summary>dB/dT, where the radiance at that temperature is known already.</summary>
    public float Slope(float kelvin, float radiance) => radiance * (1 + radiance / Fk1) * Fk2 * B / ((A + B * kelvin) * (A + B * kelvin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Radiance<T>(T kelvin, out T slope)
        where T : unmanaged, ILanes<T> => Radiance(Fk1, Fk2, A, B, kelvin, out slope);

    /// <summary>Where each lane may be another band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Radiance<T>(T fk1, T fk2, T a, T b, T kelvin, out T slope)
        where T : unmanaged, ILanes<T>
    {
        var inverse = 1f / T.Fma(kelvin, b, a);
        var exponent = inverse * fk2;
        var occupation = 1f / (LaneMath.Exp(exponent) - 1f);
        var radiance = occupation * fk1;
        slope = T.Fma(radiance, occupation, radiance) * exponent * inverse * b;
        return radiance;
    }

    public T Temperature<T>(T radiance)
        where T : unmanaged, ILanes<T> => (Fk2 / LaneMath.Log(1f + Fk1 / T.Max(radiance, 1e-9f)) - A) / B;
}
