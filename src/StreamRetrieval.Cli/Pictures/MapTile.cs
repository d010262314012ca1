using System.Numerics;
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
        ReadOnlySpan<int> line = ((Int32Array)batch.Column("line")).Values, column = ((Int32Array)batch.Column("column")).Values;
        if (!column.ContainsAnyExcept(0))
        {
            return null;
        }

        var (every, kept) = (stride ?? (column.ContainsAnyExceptInRange(0, 510) ? 4 : 1), new List<int>());
        for (var row = 0; row < line.Length; row++)
        {
            // The stride is a power of two.
            if (((line[row] | column[row]) & (every - 1)) == 0 && Math.Max(line[row], column[row]) < Largest * every)
            {
                kept.Add(row);
            }
        }

        var (latitude, longitude, kinds) = (Take(CommonColumns.Latitude), Take(CommonColumns.Longitude), new SurfaceKind[kept.Count]);
        LandMask.Classify(latitude, longitude, kinds);
        var (water, ice) = (Take(Quantities.LiquidWaterPath), Take(Quantities.IceWaterPath));
        for (var pixel = 0; pixel < water.Length; pixel++)
        {
            water[pixel] = float.IsNaN(water[pixel]) ? ice[pixel] : float.IsNaN(ice[pixel]) ? water[pixel] : water[pixel] + ice[pixel];
        }

        float[][] layers =
        [
            Kept(line, 1f / every), Kept(column, 1f / every), latitude, longitude, System.Array.ConvertAll(kinds, kind => kind == SurfaceKind.Sea ? 0f : 1), Kept(Phases(batch)),
            Take(Quantities.Temperature), Take(Quantities.Temperature.Sd), Take(Quantities.Height), Take(Quantities.OpticalDepth), water, Take(Quantities.SupercooledProbability), IsSounder(batch) ? ice : [],
        ];
        return new(SceneOf(batch), every, DateTime.UnixEpoch.AddMilliseconds(((TimestampArray)batch.Column(CommonColumns.Time.Name)).Values[0]), Pack(layers, kept.Count));

        // Our batches hold NaN under each null.
        float[] Take(Quantity quantity) => batch.Schema.GetFieldByName(quantity.Name) is null ? [.. kept.Select(_ => float.NaN)] : Kept(((FloatArray)batch.Column(quantity.Name)).Values);

        float[] Kept<TValue>(ReadOnlySpan<TValue> all, float scale = 1)
            where TValue : INumber<TValue>
        {
            var some = new float[kept.Count];
            for (var pixel = 0; pixel < some.Length; pixel++)
            {
                some[pixel] = float.CreateTruncating(all[kept[pixel]]) * scale;
            }

            return some;
        }
    }

    private static ushort[] Pack(float[][] layers, int count)
    {
        var values = new ushort[layers.Length * count];
        System.Array.Fill(values, Missing);
        for (var layer = 0; layer < layers.Length; layer++)
        {
            var (from, offset, perStep) = (layers[layer], Scales[layer].Offset, 1 / Scales[layer].Step);
            for (var pixel = 0; pixel < from.Length; pixel++)
            {
                values[layer * count + pixel] = float.IsNaN(from[pixel]) ? Missing : (ushort)float.ClampNative((from[pixel] - offset) * perStep + 0.5f, 0, Missing - 1);
            }
        }

        return values;
    }

    private static bool IsSounder(RecordBatch batch) => batch.Schema.GetFieldByName(PixelBatches.Class.Name) is not null;

    private static ReadOnlySpan<sbyte> Indices(RecordBatch batch, Quantity column) => ((Int8Array)((DictionaryArray)batch.Column(column.Name)).Indices).Values;
}
