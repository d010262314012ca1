using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Ground;

/// <summary>A file of spectra that has been found. Its radiances are read only when their turn comes.</summary>
/// <param name="Read">Gives them in the order of time.</param>
/// <param name="IsSecondChannel">Whether it holds only an AERI's short waves, to be joined to the first channel's records.</param>
internal sealed record SpectrumFile(string Path, string Site, DateTime Start, DateTime End, int Count, Func<List<Spectrum>> Read, bool IsSecondChannel = false)
{
    public static SpectrumFile OfOne(string path, Func<Spectrum> read)
    {
        var spectrum = read();
        return new(path, spectrum.Site.Name, spectrum.Time, spectrum.Time, 1, () => [read()]);
    }

    /// <summary>Makes a spectrum from points in either order.</summary>
    /// <exception cref="InvalidDataException">They are not a spectrum.</exception>
    public static Spectrum Spectrum(Site site, DateTime time, double[] wavenumberCm1, double[] radiance)
    {
        var (grid, values) = (Floats(wavenumberCm1), Floats(radiance));
        if (grid.Length != values.Length || grid.Length == 0 || !grid.All(float.IsFinite))
        {
            throw new InvalidDataException($"its {grid.Length} wavenumbers do not match its {values.Length} radiances");
        }

        Array.Sort(grid, values);
        return new(site, time, grid, values);
    }

    /// <summary>ARM's mark of a missing value becomes NaN, also where no attribute declares it.</summary>
    public static float[] Floats(ReadOnlySpan<double> values)
    {
        var floats = new float[values.Length];
        for (var i = 0; i < floats.Length; i++)
        {
            floats[i] = values[i] is -9999 or > 1e30 ? float.NaN : (float)values[i];
        }

        return floats;
    }
}
