using Apache.Arrow;
using Apache.Arrow.Ipc;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Formats.Tests;

public class MessageTests
{
    private static readonly ScanBlock Block = new SimulatedPass(SensorCatalog.Get("modis-aqua"), 1, 1).Strips().First().Block;

    [Fact]
    public void A_block_comes_through_its_message_unchanged()
    {
        var body = InputMessage.Encode(Block).Body;
        var decoded = (ScanBlock)InputMessage.Decode(body);
        Assert.InRange(body.Length, 0, ArrowMessage.MostBytes);
        Assert.Equal((Block.Place, Block.Sensor), (decoded.Place, decoded.Sensor));
        Assert.Equal(Block.UnixMilliseconds, decoded.UnixMilliseconds);
        Assert.Equal(Block.Geometry.RelativeAzimuth, decoded.Geometry.RelativeAzimuth);
        Assert.Equal(Block.BrightnessK, decoded.BrightnessK);
        Assert.Equal(Block.Reflectance, decoded.Reflectance);
        Assert.Equal(Block.Profiles, decoded.Profiles);
    }

    [Fact]
    public void A_body_outlasts_the_next_one()
    {
        var body = InputMessage.Encode(Block).Body;
        InputMessage.Encode(Block with { Place = Block.Place with { Scene = "another" } });
        Assert.Equal(Block.Place, ((ScanBlock)InputMessage.Decode(body)).Place);
    }

    [Theory]
    [InlineData("schema_version", "2", "schema version 2 is unknown")]
    [InlineData("sensor", "webcam", "unknown sensor 'webcam'")]
    [InlineData("lines", "17", "do not make the batch's")]
    [InlineData("first_line", "-1", "'first_line' must be a whole number")]
    [InlineData("profiles", """[{"pressure_hpa":[1000,900],"temperature_k":[15,9],"h2o_g_per_kg":[5,4]}]""", "a temperature is outside")]
    public void A_message_that_cannot_be_retrieved_says_why(string name, string value, string expected)
    {
        var batch = ScanlineMessage.ToBatch(Block);
        var changed = new RecordBatch(new Schema(batch.Schema.FieldsList, new Dictionary<string, string>(batch.Schema.Metadata) { [name] = value }), batch.Arrays, batch.Length);
        Assert.Contains(expected, Assert.Throws<InvalidDataException>(() => InputMessage.Decode(ArrowMessage.Write(changed))).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(300_000)]
    public void A_message_cut_short_is_refused(int bytes) => Assert.Throws<InvalidDataException>(() => InputMessage.Decode(InputMessage.Encode(Block).Body[..bytes]));

    [Fact]
    public void A_compressed_message_is_refused_before_it_is_inflated()
    {
        var batch = ScanlineMessage.ToBatch(Block);
        using var body = new MemoryStream();
        using (var writer = new ArrowStreamWriter(body, batch.Schema, true, new() { CompressionCodec = CompressionCodecType.Zstd, CompressionCodecFactory = new Bomb() }))
        {
            writer.WriteRecordBatch(batch);
        }

        Assert.Contains("it is compressed", Assert.Throws<InvalidDataException>(() => InputMessage.Decode(body.ToArray())).Message);
    }

    [Fact]
    public void Products_too_large_for_a_message_are_split_with_an_id_for_each_part()
    {
        var (rows, values) = (Block.Count, new float[Block.Count]);
        var answer = new CloudAnswer(null, [(Quantities.Phase, new Phase[rows])], [.. Enumerable.Range(0, 70).Select(i => (new Quantity($"c{i}", "", ""), values))]);
        var parts = PixelBatches.From(new ImagerProduct(Block, [.. Enumerable.Range(0, rows)], new Quality[rows], [answer])).ToList();
        Assert.Equal([$"{Block.Scene}/0/0", $"{Block.Scene}/5/160", $"{Block.Scene}/10/320"], parts.Select(part => part.Id));
        Assert.Equal(rows, parts.Sum(part => part.Batch.Length));
        Assert.All(parts, part => Assert.InRange(part.Body().Length, 0, ArrowMessage.MostBytes));
    }

    [Fact]
    public void Csv_has_empty_cells_for_nulls_names_for_flags_and_no_formulas()
    {
        var batch = new BatchBuilder(2).AddRepeated(CommonColumns.Scene, "=SUM(1,2)").AddTimes(CommonColumns.Time, new[] { 0L, 1500 })
            .Add(CommonColumns.Quality, new[] { Quality.None, Quality.Opaque | Quality.PoorFit }).Add(Quantities.Temperature, new[] { 250.25f, float.NaN }).Build();
        using var text = new MemoryStream();
        new CsvWriter(text, batch.Schema).Write(batch);
        Assert.Equal(
            "scene,time,quality,cloud_temperature_k\n\"'=SUM(1,2)\",1970-01-01T00:00:00.000Z,,250.25\n\"'=SUM(1,2)\",1970-01-01T00:00:01.500Z,opaque|poor_fit,\n",
            System.Text.Encoding.UTF8.GetString(text.ToArray()));
    }

    [Fact]
    public void A_file_has_its_name_only_once_it_is_whole_and_other_columns_get_their_own()
    {
        using var scratch = new Scratch();
        using var folder = new ProductFolder(scratch.Root, FileFormat.Arrow);
        foreach (var column in new[] { Quantities.Height, Quantities.Pressure, Quantities.Height })
        {
            folder.Write(new TableProduct(Topics.Imager, "key", "id", new BatchBuilder(1).Add(column, new[] { 1f }).Build()));
        }

        Assert.Empty(Directory.GetFiles(scratch.Root, "*.arrow"));
        Assert.Equal([(scratch["imager.arrow"], 2), (scratch["imager-2.arrow"], 1), (scratch["alerts.jsonl"], 0)], folder.Complete());
        Assert.Equal(2, Directory.GetFiles(scratch.Root, "*.arrow").Length);
    }

    /// <summary>Claims to pack any buffer into one byte.</summary>
    private sealed class Bomb : ICompressionCodecFactory, ICompressionCodec
    {
        public ICompressionCodec CreateCodec(CompressionCodecType type) => this;

        public void Compress(ReadOnlyMemory<byte> source, Stream destination) => destination.WriteByte(0);

        public int Decompress(ReadOnlyMemory<byte> source, Memory<byte> destination) => throw new InvalidOperationException("It must not come to this.");

        public void Dispose()
        {
        }
    }
}
