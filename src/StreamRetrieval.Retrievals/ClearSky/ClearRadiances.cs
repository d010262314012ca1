using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The radiance that each pixel would have with no cloud, from what is expected of its ground and air.</summary>
internal static class ClearRadiances
{
    public static void Compute<T>(PatchedBlock patched)
        where T : unmanaged, ILanes<T>
    {
        var pixels = new PixelLanes<T>(patched, AlignedMemory.ForThisThread());
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.End; slot += T.Count)
            {
                pixels.Load(slot, through: Field.Glint);
                var sun = patch.Sun is null ? default : new SunBeam<T>(patch.Air, pixels[Field.CosSun]);
                for (var band = 0; band < patch.Air.Bands.Length; band++)
                {
                    var air = patch.Air.Bands[band];
                    var emissivity = Lerp(air.Sea.Mean, air.Land.Mean, pixels[Field.Land]);
                    var clear = air.Clear(pixels, emissivity);
                    if (patch.Sun is not null && air.Channel.SolarRadiance > 0)
                    {
                        clear.Radiance += Reflected(air, sun, pixels);
                    }

                    T.Store(clear.Radiance, patched.Clear[band].AsSpan(slot));
                    if (band == patch.Window)
                    {
                        StoreWindow(pixels, slot, air, clear);
                    }
                }
            }
        }
    }

    /// <summary>The part of a band's clear-sky radiance that is sunlight, by slot.</summary>
    public static float[] Sunlight<T>(PatchedBlock patched, int band)
        where T : unmanaged, ILanes<T>
    {
        var (pixels, sunlight) = (new PixelLanes<T>(patched, AlignedMemory.ForThisThread()), patched.NewColumn());
        foreach (var patch in patched.Patches)
        {
            for (var slot = patch.Start; slot < patch.End; slot += T.Count)
            {
                pixels.Load(slot, through: Field.Glint);
                T.Store(patch.Sun is null ? 0f : Reflected(patch.Air.Bands[band], new SunBeam<T>(patch.Air, pixels[Field.CosSun]), pixels), sunlight.AsSpan(slot));
            }
        }

        return sunlight;
    }

    private static T Reflected<T>(BandAir air, in SunBeam<T> sun, PixelLanes<T> pixels)
        where T : unmanaged, ILanes<T> =>
        air.Channel.SolarRadiance * sun.Strength * sun.DownAndUp(air.ToGround) * SunBeam<T>.GroundReflectance(pixels, Lerp(air.Sea.Mean, air.Land.Mean, pixels[Field.Land]));

    private static void StoreWindow<T>(PixelLanes<T> pixels, int slot, BandAir air, Upwelling<T> clear)
        where T : unmanaged, ILanes<T>
    {
        var kelvin = air.Planck.Temperature(clear.Radiance);
        air.Planck.Radiance(kelvin, out var slope);
        var variance = Square(clear.BySurface * pixels[Field.SkinSd]) + Square(clear.ByAir * pixels[Field.AirSd])
            + Square(clear.ByMoisture * pixels[Field.MoistureSd])
            + Square(clear.ByEmissivity * Lerp(air.Sea.SharedSd, air.Land.SharedSd, pixels[Field.Land]));
        pixels.Store(Field.ClearWindowK, slot, kelvin);
        pixels.Store(Field.ClearWindowSd, slot, T.Sqrt(variance) / slope);
    }
}
