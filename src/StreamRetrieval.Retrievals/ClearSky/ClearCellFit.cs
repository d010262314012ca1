using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>Shares the mean departure of a cell's clear pixels among skin temperature, air temperature and water vapour.</summary>
internal static class ClearCellFit
{
    /// <summary>The gas model's and the calibration's error.</summary>
    private const float ModelErrorK = 0.3f;

    /// <summary>The misfit, in χ², at which the pixels are as likely a smooth cloud as the ground.</summary>
    private const float DoubtfulMisfit = 6;

    public static (Vector3 Offset, float Trust) Solve(PatchedBlock patched, List<int> slots, PixelLanes<PortableLanes> pixel)
    {
        var middle = slots[slots.Count / 2];
        var patch = patched.Patches.First(patch => middle < patch.End);
        float At(Field field) => patched[field][middle];
        pixel.Gather([.. Enumerable.Repeat(middle, PortableLanes.Count)]);

        // A Kalman filter that takes in one band at a time. The covariance is kept as its three columns.
        var (offset, misfit) = (Vector3.Zero, 0f);
        Vector3 x = Vector3.UnitX * At(Field.SkinSd) * At(Field.SkinSd), y = Vector3.UnitY * At(Field.AirSd) * At(Field.AirSd);
        var z = Vector3.UnitZ * At(Field.MoistureSd) * At(Field.MoistureSd);
        foreach (var (band, air) in patch.Air.Bands.Index())
        {
            if (air.Channel.Role is BandRole.Shortwave or BandRole.Window8 || MeanDepartureK(patched, band, slots) is not (var departureK, var slope))
            {
                continue;
            }

            var emissivity = At(Field.Land) > 0 ? air.Land : air.Sea;
            var clear = air.Clear(pixel, emissivity.Mean);
            var gradient = new Vector3(First(clear.BySurface), First(clear.ByAir), First(clear.ByMoisture)) / slope;
            var own = new Vector4(ModelErrorK, gradient.Y * air.OwnAirK, gradient.Z * air.OwnMoisture, First(clear.ByEmissivity) / slope * emissivity.OwnSd);
            var spread = x * gradient.X + y * gradient.Y + z * gradient.Z;
            var (variance, surprise) = (Vector3.Dot(gradient, spread) + own.LengthSquared(), departureK - Vector3.Dot(gradient, offset));
            var gain = spread / variance;
            (offset, misfit) = (offset + gain * surprise, misfit + surprise * surprise / variance);
            (x, y, z) = (x - gain * spread.X, y - gain * spread.Y, z - gain * spread.Z);
        }

        // Cloud makes a pixel colder, so a warm surprise does not count against the sample.
        var warmth = Math.Max(offset.X, 0) / At(Field.SkinSd);
        return (offset, 1 / (1 + MathF.Exp(Math.Min((misfit - warmth * warmth - DoubtfulMisfit) / 1.5f, 40))));
    }

    private static (float DepartureK, float Slope)? MeanDepartureK(PatchedBlock patched, int band, List<int> slots)
    {
        var (radiance, clear, planck) = (patched.Radiance(band), patched.Clear[band], patched.Channels[band].Planck);
        var (measured, modelled, count) = (0f, 0f, 0);
        foreach (var slot in slots)
        {
            if (!float.IsNaN(radiance[slot]))
            {
                (measured, modelled, count) = (measured + radiance[slot], modelled + clear[slot], count + 1);
            }
        }

        var clearK = planck.Temperature(modelled / count);
        return float.IsFinite(clearK) ? (planck.Temperature(measured / count) - clearK, planck.Slope(clearK)) : null;
    }

    private static float First(PortableLanes lanes) => Unsafe.As<PortableLanes, float>(ref lanes);
}
