using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>Takes the 3.7 to 4.1 µm bands away from pixels that hold a fire, which would otherwise pass for a bright or thin cloud.</summary>
internal static class FireScreen
{
    /// <summary>How much hotter than the clear sky a fire makes the band, beyond what the window shows.</summary>
    private const float ExcessK = 10;

    /// <summary>No cloud sends back more than this of an overhead sun near 3.9 µm, even under a low one; none that does is darker in the visible.</summary>
    private const float BrightestCloud = 0.45f, DarkestCloud = 0.3f;

    public static void Apply<T>(PatchedBlock patched)
        where T : unmanaged, ILanes<T>
    {
        var band = patched.Band(BandRole.Shortwave, 3.8f);
        if (band < 0)
        {
            return;
        }

        var (channel, pixels) = (patched.Channels[band], new PixelLanes<T>(patched, AlignedMemory.ForThisThread()));
        float[][] shortwave = [.. patched.Channels.Index().Where(other => other.Item.Role == BandRole.Shortwave).Select(other => patched.Radiance(other.Index))];
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.End; slot += T.Count)
            {
                if (!T.Any(T.Load(patched[Field.Land].AsSpan(slot)) > 0f))
                {
                    continue;
                }

                pixels.Load(slot);
                var warmth = pixels[Field.WindowK] - pixels[Field.ClearWindowK];
                var clearK = channel.Planck.Temperature(T.Load(patched.Clear[band].AsSpan(slot)));

                // A cloud that could be this bright by day would be bright in the visible too, and colder than the ground.
                var isDark = pixels[Field.Reflectance] < T.Min(pixels[Field.Albedo] + 0.5f * pixels[Field.AlbedoSd], DarkestCloud);
                var cloudlight = T.Select(isDark & (warmth > 0f), 0f, LaneMath.Ramp(pixels[Field.CosSun], -0.1f, 0.3f) * (BrightestCloud * channel.SolarRadiance));
                var fire = (pixels[Field.Land] > 0f) & (warmth > -2f * pixels[Field.ClearWindowSd])
                    & (pixels.Radiance(band) > channel.Planck.Radiance(clearK + T.Max(warmth, 0f) + ExcessK, out _) + cloudlight);
                patched.Flag(slot, fire, Quality.Fire);
                foreach (var radiance in shortwave)
                {
                    T.Store(T.Select(fire, float.NaN, T.Load(radiance.AsSpan(slot))), radiance.AsSpan(slot));
                }
            }
        }
    }
}
