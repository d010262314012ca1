using System.Numerics;

namespace StreamRetrieval.Physics.Optics;

/// <summary>The refractive index n + ik of ice and water, at 0.6 to 0.7 and 3 to 25 µm.</summary>
internal static class RefractiveIndex
{
    private static readonly Dictionary<string, float[]> Tables = TableFile.ReadEmbedded("refractive-index");

    /// <summary>The temperatures of Rowe et al. (2020), and then that of Hale and Querry (1973).</summary>
    private static readonly int[] WaterK = [240, 253, 263, 273, 298];

    /// <summary>Warren and Brandt (2008), at 266 K.</summary>
    public static Complex Ice(double wavelengthUm) => Spectrum("ice", wavelengthUm) ?? throw Outside(wavelengthUm);

    /// <summary>Linear in temperature between the measurements that cover this wavelength.</summary>
    public static Complex Water(double wavelengthUm, double kelvin)
    {
        (int Kelvin, Complex Index)? colder = null;
        foreach (var measuredK in WaterK)
        {
            if (Spectrum($"water{measuredK}", wavelengthUm) is not { } index)
            {
                continue;
            }

            if (measuredK >= kelvin)
            {
                return colder is var (coldK, cold) ? cold + (index - cold) * ((kelvin - coldK) / (measuredK - coldK)) : index;
            }

            colder = (measuredK, index);
        }

        return colder?.Index ?? throw Outside(wavelengthUm);
    }

    // n and ln k are linear in wavelength, but never across a gap between the measured ranges.
    private static Complex? Spectrum(string name, double wavelengthUm)
    {
        const float WidestStepUm = 2;
        var nodes = Tables[name + "/wavelength"];
        var at = Interpolation.Bracket(nodes, (float)wavelengthUm);
        return wavelengthUm < nodes[0] || wavelengthUm > nodes[^1] || nodes[at.Index + 1] - nodes[at.Index] > WidestStepUm
            ? null
            : new Complex(Interpolation.At(Tables[name + "/n"], at), Math.Exp(Interpolation.At(Tables[name + "/log_k"], at)));
    }

    private static ArgumentOutOfRangeException Outside(double wavelengthUm)
        => new(nameof(wavelengthUm), wavelengthUm, "No refractive index is held for this wavelength.");
}
