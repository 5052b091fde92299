using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Adds a distance to every level from <paramref name="First"/> to just before <paramref name="End"/>.</summary>
internal readonly record struct Renaming(int First, int End, int Distance);

// Conjunction, quantification and renaming.
internal sealed unsafe partial class BddManager
{
    public Diagram Variable(int level) => Finish(store.Make(level, Edge.False, Edge.True));

    public Diagram And(Diagram left, Diagram right) => Finish(And(left.Root, right.Root));

    /// <summary>Whether the conjunction has a member, without building it.</summary>
    public bool Intersects(Diagram left, Diagram right) => Intersects(left.Root, right.Root);

    public Diagram Choose(Diagram test, Diagram whenTrue, Diagram whenFalse) => Finish(Choose(test.Root, whenFalse.Root, whenTrue.Root));

    /// <summary>Quantifies away the variables of <paramref name="cube"/>, a conjunction of positive variables.</summary>
    public Diagram Exists(Diagram function, Diagram cube) => AndExists(function, True, cube);

    /// <summary>Conjoins and quantifies in one pass, without building the conjunction.</summary>
    public Diagram AndExists(Diagram left, Diagram right, Diagram cube) => Finish(AndExists(left.Root, right.Root, cube.Root));

    /// <summary>Substitutes variables. It takes one pass where their order is kept.</summary>
    public Diagram Rename(Diagram function, Renaming renaming) =>
        renaming.Distance == 0 ? function : Finish(Rename(function.Root, renaming, Key(Operation.Shift, NewOperand())));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    uint Or(uint left, uint right)
    {
        if (left == Edge.False)
            return right;
        return right == Edge.False ? left : Edge.Not(And(Edge.Not(left), Edge.Not(right)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    uint And(uint left, uint right)
    {
        uint first = Math.Min(left, right), second = Math.Max(left, right);
        if (Edge.IsConstant(first))
            return first == Edge.True ? second : Edge.False;
        if ((first ^ second) <= 1)
            return first == second ? first : Edge.False;
        return AndNodes(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint AndNodes(uint left, uint right)
    {
        int level = Math.Min(LevelOf(left), LevelOf(right));
        if (cache.TryGet(left, right, Key(Operation.And), out uint known))
            return known;
        CountStep();

        Split(left, level, out uint leftLow, out uint leftHigh);
        Split(right, level, out uint rightLow, out uint rightHigh);
        uint low = And(leftLow, rightLow), high = And(leftHigh, rightHigh);

        // Results often are one of the operands, which saves a visit to the unique table.
        uint result;
        if (low == leftLow && high == leftHigh)
            result = left;
        else if (low == rightLow && high == rightHigh)
            result = right;
        else
            result = store.Make(level, low, high);
        return cache.Put(left, right, Key(Operation.And), result);
    }

    bool Intersects(uint left, uint right)
    {
        (left, right) = (Math.Min(left, right), Math.Max(left, right));
        if (Edge.IsConstant(left) || (left ^ right) <= 1)
            return And(left, right) != Edge.False;
        if (cache.TryGet(left, right, Key(Operation.And), out uint known))
            return known != Edge.False;
        CountStep();

        int level = Math.Min(LevelOf(left), LevelOf(right));
        Split(left, level, out uint leftLow, out uint leftHigh);
        Split(right, level, out uint rightLow, out uint rightHigh);
        if (Intersects(leftLow, rightLow) || Intersects(leftHigh, rightHigh))
            return true;
        cache.Put(left, right, Key(Operation.And), Edge.False);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint AndExists(uint left, uint right, uint cube)
    {
        if (left == Edge.False || right == Edge.False || left == Edge.Not(right))
            return Edge.False;
        (left, right) = (left == right ? Edge.True : Math.Min(left, right), Math.Max(left, right));
        if (right == Edge.True)
            return Edge.True;

        int level = Math.Min(LevelOf(left), LevelOf(right));
        while (LevelOf(cube) < level)
            cube = store[cube]->High;
        if (cube == Edge.True)
            return left == Edge.True ? right : AndNodes(left, right);
        if (cache.TryGet(left, right, cube, out uint known))
            return known;
        CountStep();

        Split(left, level, out uint leftLow, out uint leftHigh);
        Split(right, level, out uint rightLow, out uint rightHigh);
        bool isQuantified = LevelOf(cube) == level;
        uint low = AndExists(leftLow, rightLow, cube);
        uint high = isQuantified && low == Edge.True ? low : AndExists(leftHigh, rightHigh, cube);
        return cache.Put(left, right, cube, isQuantified ? Or(low, high) : store.Make(level, low, high));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint Rename(uint function, in Renaming renaming, uint key)
    {
        var node = *store[function];
        if (node.Level >= renaming.End)
            return function;
        uint complement = function & 1;
        if (cache.TryGet(function ^ complement, Edge.True, key, out uint known))
            return known ^ complement;
        CountStep();

        uint low = Rename(node.Low, renaming, key), high = Rename(node.High, renaming, key);
        int level = node.Level >= renaming.First ? node.Level + renaming.Distance : node.Level;
        uint result = level < LevelOf(low) && level < LevelOf(high)
            ? store.Make(level, low, high)
            : Choose(store.Make(level, Edge.False, Edge.True), low, high);
        return cache.Put(function ^ complement, Edge.True, key, result) ^ complement;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    uint Choose(uint test, uint low, uint high)
    {
        if (Edge.IsConstant(test) || low == high)
            return test == Edge.True ? high : low;
        if (Edge.IsConstant(low) || Edge.IsConstant(high))
            return ChooseWithConstant(test, low, high);

        // A quantification has its operands in ascending order, so descending order tells the two apart in the cache.
        if (low < high)
            (test, low, high) = (Edge.Not(test), high, low);
        if (cache.TryGet(low, high, test, out uint known))
            return known;
        CountStep();

        int level = Math.Min(LevelOf(test), Math.Min(LevelOf(low), LevelOf(high)));
        Split(test, level, out uint testLow, out uint testHigh);
        Split(low, level, out uint lowLow, out uint lowHigh);
        Split(high, level, out uint highLow, out uint highHigh);
        return cache.Put(low, high, test, store.Make(level, Choose(testLow, lowLow, highLow), Choose(testHigh, lowHigh, highHigh)));
    }

    uint ChooseWithConstant(uint test, uint low, uint high) => (low, high) switch
    {
        (Edge.False, _) => And(test, high),
        (Edge.True, _) => Or(Edge.Not(test), high),
        (_, Edge.False) => And(Edge.Not(test), low),
        _ => Or(test, low),
    };
}
