using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The gas model's own brightness temperatures, for each pixel's exact angle: no patches, no sunlight, no correction.</summary>
internal static class ClearSkyTable
{
    /// <summary>For each pixel, a value for every channel of the sensor; NaN where its place or angle is unknown.</summary>
    /// <param name="emissivity">Overrides the surface's in every band.</param>
    public static IEnumerable<float[]> BrightnessK(ScanBlock block, float? emissivity)
    {
        // The retrieval's first step finds each pixel's surface and skin temperature. It needs some window band, of any value.
        var anyMeasurement = Enumerable.Repeat(280f, block.Place.Pixels).ToArray();
        using var patched = ImagerRetrieval.Widest.ModelClearSky(block with { BrightnessK = block.Sensor.Channels.ToDictionary(channel => channel.Band, _ => anyMeasurement) });
        foreach (var (pixel, slot) in patched.SlotOfPixel.Index())
        {
            if (Array.Find(patched.Patches, patch => patch.Start <= slot && slot < patch.End)?.Air.Key is not { } key)
            {
                yield return [.. block.Sensor.Channels.Select(_ => float.NaN)];
                continue;
            }

            var (cosView, land) = (float.CosPi(block.Geometry.ViewZenith[pixel] / 180), patched[Field.Land][slot]);
            var climate = Climatology.Air(block.Geometry.Latitude[pixel], key.Date.DayOfYear);
            using var paths = block.Sensor.Gas.Paths(key.Profile is null ? climate : AirColumn.From(key.Profile, climate), 1 / cosView, CarbonDioxide.Ppmv(key.Date));
            yield return [.. block.Sensor.Channels.Select((channel, c) => channel.Planck.Temperature(paths.Ground(c).Radiance(
                channel.Planck.Radiance(patched[Field.SkinK][slot]),
                emissivity ?? float.Lerp(SurfaceEmissivity.Sea(channel.WavelengthUm, cosView).Mean, SurfaceEmissivity.Land(channel.WavelengthUm).Mean, land))))];
        }
    }
}
