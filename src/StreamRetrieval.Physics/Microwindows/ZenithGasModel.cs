using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Physics.Microwindows;

/// <summary>A layer of air: its mean pressure and temperature, and its columns in kg/m².</summary>
internal readonly record struct AirLayer(float PressureHpa, float Kelvin, float Water, float DryAir, float Ozone);

/// <summary>Gas optical depths in the <see cref="Microwindow"/>s, for paths that end at an instrument on the ground.</summary>
/// <remarks>
/// The logarithm of each absorption coefficient is a polynomial in ln p and T. Weak lines saturate, so the sum U of each gas's mean
/// optical depths acts as U (1 + aU)^-b. The continuum is MT_CKD 3.2, and does not saturate.
/// </remarks>
internal static class ZenithGasModel
{
    public const int Terms = 10;

    /// <summary>In the order of the table: lines in dry air and in air with 4% of vapour, CO2 at 400 ppmv, trace gases, ozone, and the continuum.</summary>
    public static readonly string[] Absorbers = ["k_h2o_dry", "k_h2o_moist", "k_co2", "k_other", "k_o3", "self_ckd32", "foreign_ckd32"];

    private static readonly Lazy<Dictionary<string, float[]>> Tables = new(() => TableFile.ReadEmbedded("gas-microwindows"));

    public static float[] Basis(float pressureHpa, float kelvin)
    {
        var (x, y) = (MathF.Log(Math.Clamp(pressureHpa, 10, 1100) / 500), (Math.Clamp(kelvin, 180, 320) - 260) / 50);
        return [1, x, x * x, x * x * x, y, y * y, y * y * y, x * y, x * x * y, x * y * y];
    }

    /// <summary>For each window, the transmittance from the ground to the top of each layer. The layers are numbered upward.</summary>
    public static float[][] Transmittances(IReadOnlyList<AirLayer> layers, float co2Ppmv)
    {
        float[][] bases = [.. layers.Select(layer => Basis(layer.PressureHpa, layer.Kelvin))];
        return Array.ConvertAll(Microwindow.All, window => Column(layers, bases, co2Ppmv, Tables.Value[window.Name + "/log_k"], Tables.Value[window.Name + "/saturation"]));
    }

    /// <summary>What an AERI reports beyond a window's true mean under a clear sky, because its line shape rings with the lines nearby.</summary>
    public static float LineShapeOffset(Microwindow window, float waterKgM2, float transmittance)
        => Tables.Value[window.Name + "/line_shape"].Zip(LineShapeBasis(waterKgM2, transmittance), (coefficient, term) => coefficient * term).Sum();

    public static float[] LineShapeBasis(float waterKgM2, float transmittance) => [transmittance * MathF.Sqrt(waterKgM2), transmittance * Math.Min(waterKgM2, 50)];

    private static float[] Column(IReadOnlyList<AirLayer> layers, float[][] bases, float co2Ppmv, float[] logK, float[] saturation)
    {
        var through = new float[layers.Count];
        Span<float> k = stackalloc float[Absorbers.Length], lines = stackalloc float[4];
        var continuum = 0f;
        for (var n = 0; n < through.Length; n++)
        {
            for (var absorber = 0; absorber < k.Length; absorber++)
            {
                var sum = 0f;
                for (var term = 0; term < Terms; term++)
                {
                    sum += logK[absorber * Terms + term] * bases[n][term];
                }

                k[absorber] = MathF.Exp(sum);
            }

            var layer = layers[n];
            var vapour = layer.Water / (layer.Water + Humidity.MassRatio * layer.DryAir);
            lines[0] += layer.Water * (k[0] + (k[1] - k[0]) * vapour / 0.04f);
            lines[1] += layer.DryAir * k[2] * co2Ppmv / 400;
            lines[2] += layer.DryAir * k[3];
            lines[3] += layer.Ozone * k[4];
            var depth = continuum += layer.Water * layer.PressureHpa / 1000 * float.Lerp(k[6], k[5], vapour);
            for (var gas = 0; gas < lines.Length; gas++)
            {
                depth += lines[gas] * MathF.Pow(1 + saturation[2 * gas] * lines[gas], -saturation[2 * gas + 1]);
            }

            through[n] = MathF.Exp(-Math.Min(depth, 16));
        }

        return through;
    }
}
