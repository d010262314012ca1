using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Sorts a block's pixels into patches, so that tables are made once for each and kernels can read them with permutes.</summary>
internal static class PatchSorter
{
    public const float LargestViewZenith = 80;

    /// <summary>Beyond this the sun lights not even the highest clouds.</summary>
    public const float NightZenith = 95;

    /// <summary>A brightness temperature outside these is a fill value or a fault. Noise takes 3.7 µm very low, and fires very high.</summary>
    public const float ColdestK = 115, HottestK = 450;

    // Steps small enough that a cloud's reflectance changes by less than its error from one patch to the next.
    private const float SunZenithStep = 2, AzimuthStep = 6;

    // With a profile, latitude only chooses the climatology that extends it.
    private const float ClimatologyLatitudeStep = 1, ProfileLatitudeStep = 15;

    private const int Unusable = -1;

    /// <summary>The secant step of every twentieth of a degree of view zenith.</summary>
    private static readonly int[] SecantSteps = [.. Enumerable.Range(0, (int)(20 * LargestViewZenith) + 1)
        .Select(twentieth => (int)Math.Round(-Math.Log(double.CosPi(twentieth / 3600.0)) / PatchAir.LogSecantStep))];

    public static PatchedBlock Sort(ScanBlock block)
    {
        // Ozone is too uncertain for its band to say anything about clouds.
        Channel[] channels = [.. block.Sensor.Channels.Where(channel => channel.Role != BandRole.Ozone && block.BrightnessK.ContainsKey(channel.Band)).OrderBy(channel => channel.Role)];
        var (keys, patchOfPixel) = Classify(block, channels);

        var counts = new int[keys.Count + 1];
        Array.ForEach(patchOfPixel, patch => counts[patch == Unusable ? keys.Count : patch]++);
        var next = new int[counts.Length];
        for (var patch = 0; patch < keys.Count; patch++)
        {
            next[patch + 1] = next[patch] + VectorWidth.Padded(counts[patch]);
        }

        var bands = new BandSet(block.Sensor, channels);
        Patch[] patches = [.. keys.Select((key, patch) => key.ToPatch(block, bands, next[patch], counts[patch]))];
        var (pixelOfSlot, slotOfPixel) = (new int[next[^1] + VectorWidth.Padded(counts[^1])], new int[patchOfPixel.Length]);
        for (var pixel = 0; pixel < patchOfPixel.Length; pixel++)
        {
            pixelOfSlot[slotOfPixel[pixel] = next[patchOfPixel[pixel] == Unusable ? keys.Count : patchOfPixel[pixel]]++] = pixel;
        }

        foreach (var patch in patches)
        {
            pixelOfSlot.AsSpan(patch.End, VectorWidth.Padded(patch.Count) - patch.Count).Fill(pixelOfSlot[patch.End - 1]);
        }

        return new PatchedBlock(block, channels, patches, pixelOfSlot, slotOfPixel);
    }

    private static (List<Key>, int[]) Classify(ScanBlock block, Channel[] channels)
    {
        (int Band, float[] Kelvin)[] windows = [.. channels.Index()
            .Where(band => band.Item.IsWindow)
            .OrderBy(band => Math.Abs(band.Item.WavelengthUm - 11))
            .Select(band => (band.Index, block.BrightnessK[band.Item.Band]))];
        var (keys, known, patchOfPixel) = (new List<Key>(), new Dictionary<Key, int>(), new int[block.Place.Pixels]);
        var (last, lastPatch) = (default(Key), Unusable);
        for (var pixel = 0; pixel < patchOfPixel.Length; pixel++)
        {
            var window = 0;
            while (window < windows.Length && windows[window].Kelvin[pixel] is not (> ColdestK and < HottestK))
            {
                window++;
            }

            if (window == windows.Length || !block.IsOnEarth(pixel) || block.Geometry.ViewZenith[pixel] is not (>= 0 and <= LargestViewZenith))
            {
                patchOfPixel[pixel] = Unusable;
                continue;
            }

            var key = Key.Of(block, pixel, windows[window].Band);
            if ((lastPatch == Unusable || key != last) && !known.TryGetValue(last = key, out lastPatch))
            {
                known[key] = lastPatch = keys.Count;
                keys.Add(key);
            }

            patchOfPixel[pixel] = lastPatch;
        }

        return (keys, patchOfPixel);
    }

    private readonly record struct Key(int Secant, int Latitude, int SunZenith, int Azimuth, int Profile, int Day, int Window)
    {
        private const int Night = -1;

        public static Key Of(ScanBlock block, int pixel, int window)
        {
            var geometry = block.Geometry;
            var profile = block.ProfileIndex(pixel);
            var sunlit = geometry.SolarZenith[pixel] is >= 0 and < NightZenith;
            var azimuth = geometry.RelativeAzimuth[pixel];
            return new(
                SecantSteps[(int)(20 * geometry.ViewZenith[pixel] + 0.5f)],
                (int)MathF.Round(geometry.Latitude[pixel] * (profile < 0 ? 1 / ClimatologyLatitudeStep : 1 / ProfileLatitudeStep)),
                sunlit ? (int)(geometry.SolarZenith[pixel] * (1 / SunZenithStep)) : Night,
                sunlit ? (int)((azimuth is >= 0 and <= 180 ? azimuth : 90) * (1 / AzimuthStep)) : 0,
                profile,
                (int)(block.UnixMilliseconds[pixel] / TimeSpan.MillisecondsPerDay),
                window);
        }

        public Patch ToPatch(ScanBlock block, BandSet bands, int start, int count)
        {
            var (profile, errors) = block.AirOf(Profile);
            var latitude = Latitude * (profile is null ? ClimatologyLatitudeStep : ProfileLatitudeStep);
            var air = PatchAir.Of(bands, new(profile, errors, latitude, DateOnly.FromDateTime(DateTime.UnixEpoch).AddDays(Day), Secant));
            return new(start, count, air, Window, SunZenith == Night ? null : new((SunZenith + 0.5f) * SunZenithStep, (Azimuth + 0.5f) * AzimuthStep));
        }
    }
}
