using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Conjunction, disjunction, if-then-else and quantification.</summary>
internal static unsafe class Connectives
{
    const uint AndKey = OperationCache.OperationBit | (uint)Operation.And;

    public static Diagram Variable(this BddManager bdd, int level) => bdd.Finish(bdd.Store.Make(level, Edge.False, Edge.True));

    /// <summary>The disjunction of a diagram for each item, in their order.</summary>
    public static Diagram Union<T>(this BddManager bdd, IEnumerable<T> items, Func<T, Diagram> setOf)
        where T : class
    {
        var union = bdd.False;
        foreach (var item in items)
            union |= setOf(item);
        return union;
    }

    /// <summary>Quantifies away the variables of <paramref name="cube"/>, a conjunction of positive variables.</summary>
    public static Diagram Exists(this BddManager bdd, Diagram function, Diagram cube) => bdd.AndExists(function, bdd.True, cube);

    /// <summary>Conjoins and quantifies in one pass, without building the conjunction.</summary>
    public static Diagram AndExists(this BddManager bdd, Diagram left, Diagram right, Diagram cube) =>
        bdd.Finish(bdd.AndExists(left.Root, right.Root, cube.Root));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Or(this BddManager bdd, uint left, uint right)
    {
        if (left == Edge.False)
            return right;
        return right == Edge.False ? left : Edge.Not(bdd.And(Edge.Not(left), Edge.Not(right)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint And(this BddManager bdd, uint left, uint right)
    {
        uint first = Math.Min(left, right), second = Math.Max(left, right);
        if (Edge.IsConstant(first))
            return first == Edge.True ? second : Edge.False;
        if ((first ^ second) <= 1)
            return first == second ? first : Edge.False;
        return bdd.AndNodes(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint AndNodes(this BddManager bdd, uint left, uint right)
    {
        int level = Math.Min(bdd.LevelOf(left), bdd.LevelOf(right));
        if (bdd.Cache.TryGet(left, right, AndKey, out uint known))
            return known;
        bdd.CountStep();

        bdd.Split(left, level, out uint leftLow, out uint leftHigh);
        bdd.Split(right, level, out uint rightLow, out uint rightHigh);
        uint low = bdd.And(leftLow, rightLow), high = bdd.And(leftHigh, rightHigh);

        // Results often are one of the operands, which saves a visit to the unique table.
        uint result;
        if (low == leftLow && high == leftHigh)
            result = left;
        else if (low == rightLow && high == rightHigh)
            result = right;
        else
            result = bdd.Store.Make(level, low, high);
        return bdd.Cache.Put(left, right, AndKey, result);
    }

    /// <summary>Whether the conjunction has a member, without building it.</summary>
    public static bool Intersects(this BddManager bdd, uint left, uint right)
    {
        (left, right) = (Math.Min(left, right), Math.Max(left, right));
        if (Edge.IsConstant(left) || (left ^ right) <= 1)
            return bdd.And(left, right) != Edge.False;
        if (bdd.Cache.TryGet(left, right, AndKey, out uint known))
            return known != Edge.False;
        bdd.CountStep();

        int level = Math.Min(bdd.LevelOf(left), bdd.LevelOf(right));
        bdd.Split(left, level, out uint leftLow, out uint leftHigh);
        bdd.Split(right, level, out uint rightLow, out uint rightHigh);
        if (bdd.Intersects(leftLow, rightLow) || bdd.Intersects(leftHigh, rightHigh))
            return true;
        bdd.Cache.Put(left, right, AndKey, Edge.False);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint AndExists(this BddManager bdd, uint left, uint right, uint cube)
    {
        if (left == Edge.False || right == Edge.False || left == Edge.Not(right))
            return Edge.False;
        (left, right) = (left == right ? Edge.True : Math.Min(left, right), Math.Max(left, right));
        if (right == Edge.True)
            return Edge.True;

        int level = Math.Min(bdd.LevelOf(left), bdd.LevelOf(right));
        while (bdd.LevelOf(cube) < level)
            cube = bdd.Store[cube]->High;
        if (cube == Edge.True)
            return left == Edge.True ? right : bdd.AndNodes(left, right);
        if (bdd.Cache.TryGet(left, right, cube, out uint known))
            return known;
        bdd.CountStep();

        bdd.Split(left, level, out uint leftLow, out uint leftHigh);
        bdd.Split(right, level, out uint rightLow, out uint rightHigh);
        bool isQuantified = bdd.LevelOf(cube) == level;
        uint low = bdd.AndExists(leftLow, rightLow, cube);
        uint high = isQuantified && low == Edge.True ? low : bdd.AndExists(leftHigh, rightHigh, cube);
        return bdd.Cache.Put(left, right, cube, isQuantified ? bdd.Or(low, high) : bdd.Store.Make(level, low, high));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static uint Choose(this BddManager bdd, uint test, uint low, uint high)
    {
        if (Edge.IsConstant(test) || low == high)
            return test == Edge.True ? high : low;
        if (Edge.IsConstant(low) || Edge.IsConstant(high))
            return bdd.ChooseWithConstant(test, low, high);

        // A quantification has its operands in ascending order, so descending order tells the two apart in the cache.
        if (low < high)
            (test, low, high) = (Edge.Not(test), high, low);
        if (bdd.Cache.TryGet(low, high, test, out uint known))
            return known;
        bdd.CountStep();

        int level = Math.Min(bdd.LevelOf(test), Math.Min(bdd.LevelOf(low), bdd.LevelOf(high)));
        bdd.Split(test, level, out uint testLow, out uint testHigh);
        bdd.Split(low, level, out uint lowLow, out uint lowHigh);
        bdd.Split(high, level, out uint highLow, out uint highHigh);
        uint result = bdd.Store.Make(level, bdd.Choose(testLow, lowLow, highLow), bdd.Choose(testHigh, lowHigh, highHigh));
        return bdd.Cache.Put(low, high, test, result);
    }

    static uint ChooseWithConstant(this BddManager bdd, uint test, uint low, uint high) => (low, high) switch
    {
        (Edge.False, _) => bdd.And(test, high),
        (Edge.True, _) => bdd.Or(Edge.Not(test), high),
        (_, Edge.False) => bdd.And(Edge.Not(test), low),
        _ => bdd.Or(test, low),
    };
}
