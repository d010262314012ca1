using System.Buffers;
using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>What the kernels know of each pixel. Each is one array of a <see cref="PatchedBlock"/>.</summary>
internal enum Field
{
    /// <summary>The surface's temperature before the pixel is looked at.</summary>
    SkinK,
    SkinSd,

    /// <summary>How much warmer all the air is than the patch's.</summary>
    AirK,
    AirSd,

    /// <summary>The logarithm of the water vapour over the patch's.</summary>
    Moisture,
    MoistureSd,

    /// <summary>The logarithm of the view's secant over the patch's.</summary>
    Slant,

    /// <summary>0 at sea, 1 on land, and a half on the coast.</summary>
    Land,
    CosSun,

    /// <summary>1 where snow or sea ice is said to lie, 0 where none is, and NaN where nothing is said.</summary>
    Frozen,

    /// <summary>The measured reflectance under the ozone, or NaN.</summary>
    Reflectance,

    /// <summary>The reflectance that the same band would have with no cloud.</summary>
    Albedo,
    AlbedoSd,

    /// <summary>The sun's reflection in the sea, per unit of Fresnel reflectance.</summary>
    Glint,
    WindowK,
    ClearWindowK,
    ClearWindowSd,

    /// <summary>The lowest and the highest level at which a black cloud gives the measured window radiance.</summary>
    LowOpaqueLevel,
    HighOpaqueLevel,

    /// <summary>The level that the two-channel closure gives an ice cloud.</summary>
    IceLevel,

    /// <summary>1 where the ratios of emissivities speak for ice, and 0 elsewhere.</summary>
    LooksLikeIce,

    /// <summary>The measured radiance of the first band, or NaN. The other bands follow.</summary>
    Radiance,
}

/// <summary>The sun's place for a patch, in degrees.</summary>
internal readonly record struct Sunlight(float Zenith, float RelativeAzimuth);

/// <summary>A run of slots whose pixels share an atmosphere, a view angle and a sun, and so share every table.</summary>
/// <param name="Window">The band that serves as their 11 µm window.</param>
/// <param name="Sun">Null at night.</param>
internal sealed record Patch(int Start, int Count, PatchAir Air, int Window, Sunlight? Sun)
{
    public int End => Start + Count;
}

/// <summary>A block's pixels, sorted by patch into slots. Each patch is padded to whole vectors with copies of its last pixel.</summary>
/// <remarks>
/// The slots after the last patch hold the pixels for which nothing can be retrieved.
/// Its arrays are pooled, as fresh memory would cost more than the kernels do. So they may be longer than <see cref="Slots"/>.
/// </remarks>
internal sealed class PatchedBlock(ScanBlock block, Channel[] channels, Patch[] patches, int[] pixelOfSlot, int[] slotOfPixel) : IDisposable
{
    /// <summary>A block takes about 70 arrays, and each core has a few in hand. The shared pool keeps too few for that.</summary>
    private static readonly ArrayPool<float> Pool = ArrayPool<float>.Create(maxArrayLength: 1 << 15, maxArraysPerBucket: 250 * Environment.ProcessorCount);

    private readonly List<float[]> columns = [];

    public ScanBlock Block => block;

    /// <summary>The bands that the retrieval uses, among those that came, in the order of their roles.</summary>
    public Channel[] Channels => channels;

    public Patch[] Patches => patches;

    public int[] PixelOfSlot => pixelOfSlot;

    public int[] SlotOfPixel => slotOfPixel;

    /// <summary>From the order of the pixels to that of the slots.</summary>
    public Reordering BySlot { get; } = new(pixelOfSlot);

    public int Slots => pixelOfSlot.Length;

    /// <summary>The solar band in <see cref="Field.Reflectance"/>, if one came.</summary>
    public ReflectiveChannel? Reflective { get; } = block.Sensor.Reflective.FirstOrDefault(channel => block.Reflectance.ContainsKey(channel.Band));

    public float[][] Fields { get; } = [.. Enumerable.Range(0, (int)Field.Radiance + channels.Length).Select(_ => Rent(pixelOfSlot.Length, 0))];

    /// <summary>Each band's clear-sky radiance.</summary>
    public float[][] Clear { get; } = Array.ConvertAll(channels, _ => Rent(pixelOfSlot.Length, 0));

    /// <summary>Each band's noise, in radiance.</summary>
    public float[] Noise { get; set; } = [];

    public Quality[] Quality { get; } = new Quality[pixelOfSlot.Length];

    public float[] this[Field field] => Fields[(int)field];

    public float[] Radiance(int band) => Fields[(int)Field.Radiance + band];

    /// <summary>The band of a role that lies nearest a wavelength, or -1.</summary>
    public int Band(BandRole role, float nearUm) => Enumerable.Range(0, channels.Length)
        .Where(band => channels[band].Role == role)
        .OrderBy(band => Math.Abs(channels[band].WavelengthUm - nearUm))
        .FirstOrDefault(-1);

    /// <summary>A value for each slot, none of them retrieved yet.</summary>
    public float[] NewColumn()
    {
        columns.Add(Rent(Slots, float.NaN));
        return columns[^1];
    }

    /// <summary>Sets a flag in the slots where a mask holds.</summary>
    public void Flag<T>(int slot, T mask, Quality flag)
        where T : unmanaged, ILanes<T>
    {
        var bits = MemoryMarshal.Cast<Quality, float>(Quality.AsSpan(slot));
        T.Store(T.Load(bits) | (mask & BitConverter.UInt32BitsToSingle((uint)flag)), bits);
    }

    /// <summary>A mask of the slots that have a flag.</summary>
    public T Has<T>(int slot, Quality flag)
        where T : unmanaged, ILanes<T>
        => T.FromIntegerBits(T.Load(MemoryMarshal.Cast<Quality, float>(Quality.AsSpan(slot))) & BitConverter.UInt32BitsToSingle((uint)flag)) > 0f;

    /// <summary>Gives the arrays back, those of <see cref="NewColumn"/> among them.</summary>
    public void Dispose()
    {
        foreach (var array in Fields.Concat(Clear).Concat(columns))
        {
            Pool.Return(array);
        }

        Array.Fill(Fields, []);
        Array.Fill(Clear, []);
        columns.Clear();
    }

    private static float[] Rent(int length, float value)
    {
        var array = Pool.Rent(length);
        array.AsSpan(0, length).Fill(value);
        return array;
    }
}
