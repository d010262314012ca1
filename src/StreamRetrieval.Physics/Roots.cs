namespace StreamRetrieval.Physics;

/// <summary>Zeros of a function of one variable. NaN means that there is none.</summary>
internal static class Roots
{
    /// <summary>The zero between two ends at which the function differs in sign.</summary>
    public static double Between(Func<double, double> function, double from, double to) => Refine(function, from, function(from), to, function(to));

    /// <summary>The first zero met on even steps from one end to the other. Where the function is NaN, it is passed over.</summary>
    public static double First(Func<double, double> function, double from, double to, int steps)
    {
        var (last, atLast) = (from, function(from));
        for (var step = 1; step <= steps; step++)
        {
            var next = double.Lerp(from, to, (double)step / steps);
            var atNext = function(next);
            if (atLast * atNext <= 0)
            {
                return Refine(function, last, atLast, next, atNext);
            }

            (last, atLast) = (next, atNext);
        }

        return double.NaN;
    }

    /// <summary>Each place, as a fractional index, at which a tabulated curve takes a value.</summary>
    public static IEnumerable<double> Crossings(double[] curve, double value)
    {
        for (var i = 1; i < curve.Length; i++)
        {
            if (curve[i - 1] <= value ? value < curve[i] : curve[i] <= value)
            {
                yield return i - 1 + (value - curve[i - 1]) / (curve[i] - curve[i - 1]);
            }
        }
    }

    // False position, with the Illinois rule: an end that stays put counts for half, so both ends close in.
    private static double Refine(Func<double, double> function, double a, double atA, double b, double atB)
    {
        if (!(atA * atB <= 0))
        {
            return double.NaN;
        }

        var enough = 1e-4 * Math.Abs(atA - atB);
        for (var step = 0; step < 30 && Math.Abs(atB) > enough; step++)
        {
            var next = b - atB * (b - a) / (atB - atA);
            var atNext = function(next);
            (a, atA) = atNext * atB < 0 ? (b, atB) : (a, atA / 2);
            (b, atB) = (next, atNext);
        }

        return double.IsNaN(atB) ? double.NaN : b;
    }
}
