using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>What a sensor would measure of known clouds: the best estimate's forward model, and the sensor's noise.</summary>
internal sealed class RadianceSimulator
{
    /// <summary>The ground is this much warmer than the retrieval expects, which leaves the scene's correction something to find.</summary>
    private const float SkinOffsetK = 1.5f;

    private readonly PatchedBlock patched;
    private readonly SimulatedCloud[] clouds;
    private readonly PixelLanes<PortableLanes> pixels;
    private readonly ForwardModel<PortableLanes> model;

    /// <summary>By band, with the visible last, then by pixel.</summary>
    private readonly float[][] measured;

    private SkyState<PortableLanes> state;

    private RadianceSimulator(ScanBlock block, SimulatedCloud[] clouds)
    {
        // Sorting into patches needs measurements, of any value. With a reflectance of 1, what is left of it shows the ozone's share.
        float[] anyKelvin = [.. Enumerable.Repeat(280f, block.Count)], white = [.. Enumerable.Repeat(1f, block.Count)];
        patched = ImagerRetrieval.Widest.ModelClearSky(block with
        {
            BrightnessK = block.Sensor.Channels.ToDictionary(channel => channel.Band, _ => anyKelvin),
            Reflectance = block.Sensor.Reflective.Take(1).ToDictionary(channel => channel.Band, _ => white),
        });
        var memory = AlignedMemory.ForThisThread();
        (this.clouds, pixels) = (clouds, new(patched, memory));
        model = new(patched, pixels, memory);
        measured = [.. Enumerable.Range(0, patched.Channels.Length + 1).Select(_ => Enumerable.Repeat(float.NaN, block.Count).ToArray())];
    }

    /// <summary>Fills a block that has only its geometry and air. Each cloud also gets the height that its temperature has in that air.</summary>
    public static ScanBlock Observe(ScanBlock block, SimulatedCloud[] clouds, Random random)
    {
        var simulator = new RadianceSimulator(block, clouds);
        var (patched, measured) = (simulator.patched, simulator.measured);
        foreach (var patch in patched.Patches)
        {
            foreach (var kind in Enumerable.Range(patch.Start, patch.Count).GroupBy(slot => clouds[patched.PixelOfSlot[slot]].Kind))
            {
                foreach (var slots in kind.Chunk(PortableLanes.Count))
                {
                    simulator.Evaluate(patch, kind.Key, [.. slots, .. Enumerable.Repeat(slots[^1], PortableLanes.Count - slots.Length)]);
                }
            }
        }

        return block with
        {
            BrightnessK = patched.Channels.Zip(measured).ToDictionary(band => band.First.Band, band => Array.ConvertAll(band.Second, radiance
                => band.First.Planck.Temperature(Math.Max(radiance + band.First.NoiseRadiance * random.NextNormal(), band.First.NoiseRadiance / 4)))),
            Reflectance = block.Sensor.Reflective.Take(1).ToDictionary(channel => channel.Band, _ => Array.ConvertAll(measured[^1], value => value * (1 + 0.01f * random.NextNormal()))),
        };
    }

    private void Evaluate(Patch patch, Hypothesis kind, int[] slots)
    {
        var levels = patch.Air.Levels;
        pixels.Gather(slots);
        (state[Unknown.Surface], state[Unknown.Moisture], state[Unknown.Air]) = (pixels[Field.SkinK] + SkinOffsetK, pixels[Field.Moisture], pixels[Field.AirK]);
        for (var lane = 0; kind.Cloud is { } particles && lane < slots.Length; lane++)
        {
            ref var cloud = ref clouds[patched.PixelOfSlot[slots[lane]]];
            var level = Lane(ref state[Unknown.Level], lane) = levels.LevelOf(cloud.Kelvin - patched[Field.AirK][slots[lane]]);
            Lane(ref state[Unknown.Depth], lane) = MathF.Log(cloud.Depth);
            Lane(ref state[Unknown.Size], lane) = Math.Clamp(CloudGrid.SizeNode(particles, cloud.DiameterUm), 0, CloudGrid.Sizes - 1);
            Lane(ref state[Unknown.Surface], lane) = kind.OverWater ? levels.LevelOf(cloud.LowerKelvin) : Lane(ref state[Unknown.Surface], lane);
            cloud = cloud with { HeightM = levels.HeightM.Value[(int)level] + levels.HeightM.Step[(int)level] * (level % 1) };
        }

        model.Enter(patch, kind);
        model.Prepare();
        model.Evaluate(state);
        for (var band = 0; band < model.Rows.Length; band++)
        {
            var value = band < patched.Channels.Length ? model.Bands[band].Radiance : model.Reflectance / pixels[Field.Reflectance];
            for (var lane = 0; lane < slots.Length; lane++)
            {
                measured[band][patched.PixelOfSlot[slots[lane]]] = Lane(ref value, lane);
            }
        }
    }

    private static ref float Lane(ref PortableLanes lanes, int lane) => ref MemoryMarshal.Cast<PortableLanes, float>(new Span<PortableLanes>(ref lanes))[lane];
}
