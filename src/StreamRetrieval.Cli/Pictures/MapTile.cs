using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Cli.Pictures;

/// <summary>What a map shows of each pixel.</summary>
internal enum Layer
{
    Line,
    Column,
    Latitude,
    Longitude,
    Land,
    Phase,
    Temperature,
    TemperatureSd,
    Height,
    Depth,
    WaterPath,
    Supercooled,
    MicrowaveIce,
}

/// <summary>An imager's or a sounder's batch, thinned and packed into 16 bits a value, as the live page and the quicklooks draw it.</summary>
/// <param name="Values">Layer after layer.</param>
internal sealed record MapTile(string Scene, int Stride, DateTime Time, ushort[] Values)
{
    public const ushort Missing = ushort.MaxValue;

    /// <summary>For each <see cref="Layer"/>: a value is offset + step × what is stored.</summary>
    public static readonly (float Offset, float Step)[] Scales =
        [(0, 1), (0, 1), (-90, 0.003f), (-180, 0.0055f), (0, 1), (0, 1), (100, 0.01f), (0, 0.01f), (-1000, 1), (0, 0.005f), (0, 0.1f), (0, 0.0001f), (0, 0.5f)];

    /// <summary>A map has at most this many lines and columns.</summary>
    private const int Largest = 4000;

    public int Count => Values.Length / Scales.Length;

    public float this[Layer layer, int pixel] => Values[(int)layer * Count + pixel] is not Missing and var stored ? Scales[(int)layer].Offset + Scales[(int)layer].Step * stored : float.NaN;

    public static string SceneOf(RecordBatch batch) => batch.Texts(CommonColumns.Scene.Name)![0]!;

    public static ReadOnlySpan<sbyte> Phases(RecordBatch batch) => !IsSounder(batch) ? Indices(batch, Quantities.Phase) : System.Array.ConvertAll(
        Indices(batch, PixelBatches.Class).ToArray(), kind => (sbyte)((CloudClass)kind switch { CloudClass.Unknown => Phase.Unknown, CloudClass.Clear => Phase.Clear, CloudClass.MidtopMixed => Phase.Mixed, _ => Phase.Ice }));

    /// <summary>Null for a table, whose rows make no image.</summary>
    /// <param name="stride">That of the scene's earlier tiles. A scene that starts wider than one block shows every fourth pixel.</param>
    public static MapTile? From(RecordBatch batch, int? stride)
    {
        var (line, column) = (batch.RequiredFloats("line"), batch.RequiredFloats("column"));
        if (column.Max() is var last && last == 0)
        {
            return null;
        }

        var every = stride ?? (last >= 511 ? 4 : 1);
        int[] kept = [.. Enumerable.Range(0, batch.Length).Where(row => (int)line[row] % every == 0 && (int)column[row] % every == 0 && Math.Max(line[row], column[row]) < Largest * every)];
        var (latitude, longitude, kinds, phases) = (Take(CommonColumns.Latitude), Take(CommonColumns.Longitude), new SurfaceKind[kept.Length], Phases(batch).ToArray());
        LandMask.Classify(latitude, longitude, kinds);
        float[][] layers =
        [
            Over(row => line[row] / every), Over(row => column[row] / every), latitude, longitude, [.. kinds.Select(kind => kind == SurfaceKind.Sea ? 0f : 1)], Over(row => phases[row]),
            Take(Quantities.Temperature), Take(Quantities.Temperature.Sd), Take(Quantities.Height), Take(Quantities.OpticalDepth),
            [.. Take(Quantities.LiquidWaterPath).Zip(Take(Quantities.IceWaterPath), (liquid, ice) => float.IsNaN(liquid) ? ice : float.IsNaN(ice) ? liquid : liquid + ice)],
            Take(Quantities.SupercooledProbability), IsSounder(batch) ? Take(Quantities.IceWaterPath) : Over(_ => float.NaN),
        ];
        var values = new ushort[layers.Length * kept.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (layer, pixel) = Math.DivRem(i, kept.Length);
            values[i] = float.IsNaN(layers[layer][pixel]) ? Missing : (ushort)Math.Clamp(MathF.Round((layers[layer][pixel] - Scales[layer].Offset) / Scales[layer].Step), 0, Missing - 1);
        }

        return new(SceneOf(batch), every, DateTime.UnixEpoch.AddMilliseconds(batch.UnixMilliseconds(CommonColumns.Time.Name)[0]), values);

        float[] Over(Converter<int, float> ofRow) => System.Array.ConvertAll(kept, ofRow);
        float[] Take(Quantity quantity) => batch.Floats(quantity.Name) is { } all ? Over(row => all[row]) : Over(_ => float.NaN);
    }

    private static bool IsSounder(RecordBatch batch) => batch.Schema.GetFieldByName(PixelBatches.Class.Name) is not null;

    private static ReadOnlySpan<sbyte> Indices(RecordBatch batch, Quantity column) => ((Int8Array)((DictionaryArray)batch.Column(column.Name)).Indices).Values;
}
