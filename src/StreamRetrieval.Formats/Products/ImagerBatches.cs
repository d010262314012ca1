using System.Text;
using Apache.Arrow;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Products;

/// <summary>An <see cref="ImagerProduct"/> as Arrow batches, in as many even parts as it takes for each to fit a message.</summary>
internal static class ImagerBatches
{
    public static readonly Quantity Line = new("line", "", "Of the file's array, from 0. For a table, the row.");
    public static readonly Quantity Column = new("column", "", "Of the file's array, from 0. For a table, 0.");

    public static IEnumerable<TableProduct> From(ImagerProduct product)
    {
        const int ColumnBytes = 500, FixedRowBytes = 33;
        var (block, rows) = (product.Block, product.Pixel.Length);
        var rowBytes = FixedRowBytes + Encoding.UTF8.GetByteCount(block.Scene) + product.Answers.Sum(answer => answer.Phases.Count + 4.125 * answer.Columns.Count);
        var parts = (int)Math.Ceiling(rows * rowBytes / (ArrowMessage.MostBytes - ColumnBytes * Math.Max(60, 10 + product.Answers.Sum(answer => answer.Columns.Count))));
        for (var part = 0; part < parts; part++)
        {
            var first = (int)((long)rows * part / parts);
            var (line, column) = Math.DivRem(product.Pixel[first], block.Place.Columns);
            var id = $"{block.Scene}/{block.Place.FirstLine + line}/{block.Place.FirstColumn + column}";
            yield return new(Topics.Imager, block.Key, id, Batch(product, first, (int)((long)rows * (part + 1) / parts) - first));
        }
    }

    public static RecordBatch Batch(ImagerProduct product, int first, int count)
    {
        var (block, place) = (product.Block, product.Block.Place);
        var (times, latitude, longitude, lines, columns) = (new long[count], new float[count], new float[count], new int[count], new int[count]);
        for (var row = 0; row < count; row++)
        {
            var pixel = product.Pixel[first + row];
            var (line, column) = Math.DivRem(pixel, place.Columns);
            (times[row], latitude[row], longitude[row]) = (block.UnixMilliseconds[pixel], block.Geometry.Latitude[pixel], block.Geometry.Longitude[pixel]);
            (lines[row], columns[row]) = (place.FirstLine + line, place.FirstColumn + column);
        }

        var batch = new BatchBuilder(count).AddRepeated(CommonColumns.Scene, block.Scene).AddTimes(CommonColumns.Time, times)
            .Add(CommonColumns.Latitude, latitude).Add(CommonColumns.Longitude, longitude)
            .Add(CommonColumns.Quality, product.Quality.AsMemory(first, count)).Add(Line, lines).Add(Column, columns);
        return product.Answers.Aggregate(batch, (sofar, answer) => sofar.Add(answer, first)).Build();
    }
}
