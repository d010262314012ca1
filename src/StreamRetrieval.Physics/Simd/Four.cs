using System.Runtime.CompilerServices;

namespace StreamRetrieval.Physics.Simd;

/// <summary>A vector of four entries, for each lane.</summary>
internal struct Four<T>
    where T : unmanaged, ILanes<T>
{
    public T A, B, C, D;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(in Four<T> other, T factor)
    {
        A = T.Fma(other.A, factor, A);
        B = T.Fma(other.B, factor, B);
        C = T.Fma(other.C, factor, C);
        D = T.Fma(other.D, factor, D);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scale(T factor)
    {
        A *= factor;
        B *= factor;
        C *= factor;
        D *= factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Dot(in Four<T> other) => T.Fma(D, other.D, T.Fma(C, other.C, T.Fma(B, other.B, A * other.A)));
}

/// <summary>The lower triangle of a symmetric 4 × 4 matrix, for each lane, named by row and column.</summary>
internal struct Symmetric<T>
    where T : unmanaged, ILanes<T>
{
    public T AA, BA, BB, CA, CB, CC, DA, DB, DC, DD;

    /// <summary>The matrix with the squares of these on its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symmetric<T> Diagonal(in Four<T> roots) => new() { AA = roots.A * roots.A, BB = roots.B * roots.B, CC = roots.C * roots.C, DD = roots.D * roots.D };

    /// <summary>Adds v vᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquare(in Four<T> v)
    {
        T a = v.A, b = v.B, c = v.C, d = v.D;
        AA = T.Fma(a, a, AA);
        BA = T.Fma(b, a, BA);
        BB = T.Fma(b, b, BB);
        CA = T.Fma(c, a, CA);
        CB = T.Fma(c, b, CB);
        CC = T.Fma(c, c, CC);
        DA = T.Fma(d, a, DA);
        DB = T.Fma(d, b, DB);
        DC = T.Fma(d, c, DC);
        DD = T.Fma(d, d, DD);
    }

    /// <summary>Turns it into L of L D Lᵀ, with the inverses of the first three pivots on the diagonal, and the fourth as it is.</summary>
    public void Factor()
    {
        // A pivot is positive, unless rounding has eaten it.
        const float Least = 1e-4f;
        T ba = BA, ca = CA, da = DA, inverse = AA = 1f / T.Max(AA, Least);
        T la = BA = ba * inverse, lc = CA = ca * inverse, ld = DA = da * inverse;
        T cb = CB - lc * ba, db = DB - ld * ba, cc = CC - lc * ca, dc = DC - ld * ca, dd = DD - ld * da;
        inverse = BB = 1f / T.Max(BB - la * ba, Least);
        lc = CB = cb * inverse;
        ld = DB = db * inverse;
        dc -= ld * cb;
        inverse = CC = 1f / T.Max(cc - lc * cb, Least);
        DC = dc * inverse;
        DD = dd - ld * db - DC * dc;
    }

    /// <summary>Gives L⁻¹ v, and leaves D⁻¹ L⁻¹ v in its place. All four pivots must have been inverted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Four<T> Forward(ref Four<T> v)
    {
        T a = v.A, b = v.B - BA * a, c = v.C - CA * a - CB * b, d = v.D - DA * a - DB * b - DC * c;
        v = new() { A = a * AA, B = b * BB, C = c * CC, D = d * DD };
        return new() { A = a, B = b, C = c, D = d };
    }

    /// <summary>L⁻ᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Four<T> Backward(in Four<T> v)
    {
        T d = v.D, c = v.C - DC * d, b = v.B - DB * d - CB * c;
        return new() { A = v.A - DA * d - CA * c - BA * b, B = b, C = c, D = d };
    }
}
