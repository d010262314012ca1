using System.ComponentModel;
using System.Numerics;
using System.Reflection;
using Apache.Arrow.Types;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Microwave;
using StreamRetrieval.Retrievals.Scenes;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Tables;

/// <summary>The pages in <c>schemas/</c>. Their fields are read from batches that the product's own code makes.</summary>
internal static class SchemaPages
{
    private static readonly (string, string) Version = (Headers.SchemaVersion, $"`{ArrowMessage.Version}`. It is also in the Arrow schema's metadata.");

    public static IEnumerable<(string FileName, string Text)> All()
    {
        var block = new SimulatedPass(SensorCatalog.Get("avhrr-n19"), seed: 0, minutes: 1).Strips().First().Block;
        yield return Page(Topics.Scanlines, "A rectangle of calibrated, located pixels, as one Arrow IPC stream with one uncompressed record batch. The bands shown are AVHRR's.",
            Table("Headers", [(Headers.Id, "`scene/first_line/first_column`, or `scene/end` for a bare end mark. `serve` does not need it."), Version]),
            Table("Schema metadata", ScanlineMessage.Metadata),
            Fields("Fields", ScanlineMessage.ToBatch(WithEveryOption(block)).Schema.FieldsList));

        var (imager, scene) = Retrieve(block);
        yield return Page(Topics.Imager, "A row for each pixel on the Earth, as one Arrow IPC stream. The key is that of the input. A value that was not retrieved is null.",
            Table("Headers", [(Headers.Id, "`scene/line/column` of the first row. Drop a message whose id you have seen."), Version]), FieldsByMethod(imager), Flags());

        yield return Page(Topics.Scenes, "A row for each temperature bin of an imager's scene, as one Arrow IPC stream, when the scene ends. The flags in `quality` are on the page of `cloud.imager`.",
            Table("Headers", [(Headers.Id, "The scene. Drop a message whose id you have seen."), Version]), FieldsByMethod(scene));

        var views = new SounderRetrieval().Retrieve(new SimulatedSounder(SensorCatalog.Get("mir"), seed: 0, minutes: 1).Strips().First().Block);
        yield return Page(Topics.Microwave, "A row for each view of a sounder, as one Arrow IPC stream. The flags in `quality` are on the page of `cloud.imager`.",
            Table("Headers", [(Headers.Id, "`scene/line/column` of the first row. Drop a message whose id you have seen."), Version]),
            FieldsByMethod(PixelBatches.From(views, PublishedMethod.All().Select(method => method.Retrieve(views)).OfType<SounderAnswer>()).First().Batch));

        var spectrum = new SimulatedSite(seed: 0, minutes: 1).Records().First().Spectrum;
        yield return Page(Topics.Spectra, "One spectrum from the zenith, as one Arrow IPC stream with one uncompressed record batch.",
            Table("Headers", [(Headers.Id, "`site/time`. `serve` does not need it."), Version]),
            Table("Schema metadata", SpectrumMessage.Metadata),
            Fields("Fields", SpectrumMessage.ToBatch(spectrum).Schema.FieldsList));

        yield return Page(Topics.Ground, "One row for each spectrum, as one Arrow IPC stream. The key is the site. The flags in `quality` are on the page of `cloud.imager`.",
            Table("Headers", [(Headers.Id, "`site/time`. Drop a message whose id you have seen."), Version]),
            FieldsByMethod(GroundBatch.From(new(spectrum), PublishedMethod.All().Select(method => method.Retrieve(new GroundProduct(spectrum))).OfType<CloudAnswer>()).Batch));

        yield return Page(Topics.Alerts, "One CloudEvent 1.0 in JSON. `alerts.jsonl` has one on each line, and a webhook gets the same.",
            Table("Headers", [(Headers.Id, "The event's `id`."), (Headers.SchemaVersion, $"`{ArrowMessage.Version}`.")]),
            Table("Attributes",
            [
                ("type", string.Join(", ", Enum.GetValues<AlertKind>().Select(kind => $"`{AlertEvent.TypePrefix}{Names.Of(kind)}`")) + "."),
                ("id", "`site/time`, `scene/area/rank`, `scene/region/name` or `scene/liquid-fraction`."),
                ("subject", "The site, the watched region, or the sector in which an area was found."),
                ("time", "Of the observation."),
            ]),
            Table("Members of `data`, null where not known", AlertEvent.Data.Select(member => (member.Name, member.Meaning))));

        yield return Page(Topics.Rejected, "An input that can never be processed, with its key and body unchanged, so that it can be published again.", Table("Headers",
        [
            (Headers.Id, "`topic/partition/offset` of the input."),
            (Headers.Reason, "Why, in words."),
            (Headers.OriginTopic, "The input's topic."),
            (Headers.OriginPartition, "Its partition."),
            (Headers.OriginOffset, "Its offset."),
        ]));
    }

    private static ScanBlock WithEveryOption(ScanBlock block) => block with
    {
        Suspect = [.. Enumerable.Repeat(true, block.Count)],
        Surface = new SurfaceKind?[block.Count],
        SkinK = new float[block.Count],
        Frozen = new bool[block.Count],
        CloudTopK = new float[block.Count],
        LiquidPathGm2 = new float[block.Count],
        ProfileOfPixel = new int[block.Count],
    };

    private static (Apache.Arrow.RecordBatch Imager, Apache.Arrow.RecordBatch Scene) Retrieve(ScanBlock block)
    {
        var imager = ImagerRetrieval.Widest;
        using var patched = imager.ModelClearSky(block);
        var methods = PublishedMethod.All().Select(method => method.Begin()?.Invoke(patched, isNew: true)).OfType<Func<CloudAnswer>>().ToList();
        imager.FirstGuess(patched, null);
        CloudAnswer[] answers = [imager.BestEstimate(patched), .. methods.Select(retrieve => retrieve())];
        return (PixelBatches.From(ImagerProduct.From(patched, answers)).First().Batch, SceneBatch.From(SceneProduct.Of(BetaBins.Survey(patched, answers[0]), withPapers: true)!).Batch);
    }

    private static string FieldsByMethod(Apache.Arrow.RecordBatch batch) => string.Join('\n', batch.Schema.FieldsList
        .GroupBy(field => PublishedMethod.All().FirstOrDefault(method => field.Name.StartsWith(method.Name, StringComparison.Ordinal))?.Name)
        .Select(fields => Fields(fields.Key is null ? "Fields" : $"Fields added by `--methods {fields.Key}`", fields)));

    private static (string, string) Page(string topic, string summary, params string[] sections) => ($"{Topics.DefaultPrefix}{topic}.md",
        $"# {Topics.DefaultPrefix}{topic}\n\n<!-- Generated by `dotnet run --project src/StreamRetrieval.Tables -- schemas`. -->\n\n{summary}\n\n{string.Join('\n', sections)}");

    private static string Table(string title, IEnumerable<(string Name, string Meaning)> rows)
        => Section(title, ["Name", "Meaning"], rows.Select(row => new[] { $"`{row.Name}`", row.Meaning }));

    private static string Fields(string title, IEnumerable<Apache.Arrow.Field> fields) => Section(title, ["Name", "Type", "Unit", "Meaning"], fields.Select(field
        => new[] { $"`{field.Name}`", TypeName(field.DataType), field.Metadata[BatchBuilder.UnitKey], field.Metadata[BatchBuilder.MeaningKey] }));

    private static string Flags() => Section("Flags in `quality`", ["Bit", "Name", "Meaning"], Enum.GetValues<Quality>().Skip(1).Select(flag => new[]
    {
        $"{BitOperations.Log2((uint)flag)}", $"`{Names.Of(flag)}`", typeof(Quality).GetField(flag.ToString())!.GetCustomAttribute<DescriptionAttribute>()!.Description,
    }));

    private static string Section(string title, string[] header, IEnumerable<string[]> rows) => $"## {title}\n\n" + string.Concat(
        rows.Prepend([.. header.Select(_ => "---")]).Prepend(header).Select(row => $"| {string.Join(" | ", row.Select(cell => cell.Replace("|", "\\|")))} |\n"));

    private static string TypeName(IArrowType type) => type switch
    {
        FloatType => "float32",
        TimestampType => "timestamp[ms, UTC]",
        DictionaryType => "dictionary of utf8",
        _ => type.Name,
    };
}
