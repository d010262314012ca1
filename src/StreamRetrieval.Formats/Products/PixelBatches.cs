using System.Text;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Formats.Products;

/// <summary>A block's products as Arrow batches, in as many even parts as it takes for each to fit a message.</summary>
internal static class PixelBatches
{
    public static readonly Quantity Line = new("line", "", "Of the file's array, from 0. For a table, the row.");
    public static readonly Quantity Column = new("column", "", "Of the file's array, from 0. For a table, 0.");
    public static readonly Quantity Class = new("cloud_class", "", "One of " + string.Join(", ", Enum.GetValues<CloudClass>().Select(kind => $"`{Names.Of(kind)}`")) + ". `clear` means no ice.");
    public static readonly Quantity Retrieval = new("retrieval", "", "`2d` for water path and size, `1d` for the water path alone, or `none`.");

    public static IEnumerable<TableProduct> From(ImagerProduct product) => Parts(
        Topics.Imager, product.Block, product.Pixel, product.Quality, product.Answers, (batch, first, _) => product.Answers.Aggregate(batch, (sofar, answer) => sofar.Add(answer, first)));

    public static IEnumerable<TableProduct> From(SounderProduct product, IEnumerable<SounderAnswer> methods)
    {
        SounderAnswer[] answers = [product.Best, .. methods];
        return Parts(Topics.Microwave, product.Block, product.Pixel, product.Quality, Array.ConvertAll(answers, answer => answer.Numbers), (batch, first, count) => answers.Aggregate(batch, (sofar, answer) => sofar
            .AddNames<CloudClass>(Class.Of(answer.Numbers.Method), answer.Class.AsMemory(first, count))
            .AddNames<Dimensions>(Retrieval.Of(answer.Numbers.Method), answer.Retrieval.AsMemory(first, count)).Add(answer.Numbers, first)));
    }

    private static IEnumerable<TableProduct> Parts(
        string topic, ScanBlock block, int[] pixels, Quality[] quality, IReadOnlyList<CloudAnswer> answers, Func<BatchBuilder, int, int, BatchBuilder> addAnswers)
    {
        const int ColumnBytes = 500, FixedRowBytes = 33, FewestColumns = 60;
        var rowBytes = FixedRowBytes + Encoding.UTF8.GetByteCount(block.Scene) + answers.Sum(answer => (topic == Topics.Imager ? answer.Phases.Count : 2) + 4.125 * answer.Columns.Count);
        var parts = (int)Math.Ceiling(pixels.Length * rowBytes / (ArrowMessage.MostBytes - ColumnBytes * Math.Max(FewestColumns, 10 + answers.Sum(answer => answer.Columns.Count))));
        for (var part = 0; part < parts; part++)
        {
            var (first, end) = ((int)((long)pixels.Length * part / parts), (int)((long)pixels.Length * (part + 1) / parts));
            var (line, column) = Math.DivRem(pixels[first], block.Place.Columns);
            var batch = addAnswers(Located(block, pixels.AsSpan(first..end), quality.AsMemory(first..end)), first, end - first);
            yield return new(topic, block.Key, $"{block.Scene}/{block.Place.FirstLine + line}/{block.Place.FirstColumn + column}", batch.Build());
        }
    }

    private static BatchBuilder Located(ScanBlock block, ReadOnlySpan<int> pixels, ReadOnlyMemory<Quality> quality)
    {
        var (place, count) = (block.Place, pixels.Length);
        var (lines, columns) = (GC.AllocateUninitializedArray<int>(count), GC.AllocateUninitializedArray<int>(count));
        for (int row = 0, line = 0; row < count; row++)
        {
            while (pixels[row] >= (line + 1) * place.Columns)
            {
                line++;
            }

            (lines[row], columns[row]) = (place.FirstLine + line, place.FirstColumn + pixels[row] - line * place.Columns);
        }

        // Where no pixel is left out, the block's own arrays serve.
        var (first, gaps) = (pixels[0], pixels[^1] - pixels[0] == count - 1 ? null : new Reordering(pixels.ToArray()));
        return new BatchBuilder(count).AddRepeated(CommonColumns.Scene, block.Scene).AddTimes(CommonColumns.Time, Rows(block.UnixMilliseconds))
            .Add(CommonColumns.Latitude, Rows(block.Geometry.Latitude)).Add(CommonColumns.Longitude, Rows(block.Geometry.Longitude)).Add(CommonColumns.Quality, quality).Add(Line, lines).Add(Column, columns);

        ReadOnlyMemory<TValue> Rows<TValue>(TValue[] byPixel) => gaps?.Take(byPixel) ?? byPixel.AsMemory(first, count);
    }
}
