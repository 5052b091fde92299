using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Adds a distance to every level from <paramref name="First"/> to just before <paramref name="End"/>.</summary>
internal readonly record struct Renaming(int First, int End, int Distance);

/// <summary>For each level, the function that takes the place of its variable. Levels past the end stay as they are.</summary>
internal sealed record Substitution(uint[] Functions, uint Id);

/// <summary>Puts other variables, or whole functions, in the place of many variables at once.</summary>
internal static unsafe class Substitutions
{
    const uint Unchanged = uint.MaxValue;

    /// <summary>Substitutes variables. It takes one pass where their order is kept.</summary>
    public static Diagram Rename(this BddManager bdd, Diagram function, Renaming renaming) => renaming.Distance == 0
        ? function
        : bdd.Finish(bdd.Rename(function.Root, renaming, OperationCache.Key(Operation.Shift, bdd.NewOperand())));

    /// <param name="functions">By level; a default entry leaves its variable alone. They are pinned.</param>
    public static Substitution DefineSubstitution(this BddManager bdd, Diagram[] functions)
    {
        uint[] edges = new uint[functions.Length];
        for (int level = 0; level < edges.Length; level++)
            edges[level] = functions[level].Manager is null ? Unchanged : bdd.Pin(functions[level]).Root;
        return new Substitution(edges, bdd.NewOperand());
    }

    public static Diagram Compose(this BddManager bdd, Diagram function, Substitution substitution) =>
        bdd.Finish(bdd.Compose(function.Root, substitution.Functions, OperationCache.Key(Operation.Compose, substitution.Id)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint Rename(this BddManager bdd, uint function, in Renaming renaming, uint key)
    {
        var node = *bdd.Store[function];
        if (node.Level >= renaming.End)
            return function;
        uint complement = function & 1;
        if (bdd.Cache.TryGet(function ^ complement, Edge.True, key, out uint known))
            return known ^ complement;
        bdd.CountStep();

        uint low = bdd.Rename(node.Low, renaming, key), high = bdd.Rename(node.High, renaming, key);
        int level = node.Level >= renaming.First ? node.Level + renaming.Distance : node.Level;
        uint result = level < bdd.LevelOf(low) && level < bdd.LevelOf(high)
            ? bdd.Store.Make(level, low, high)
            : bdd.Choose(bdd.Store.Make(level, Edge.False, Edge.True), low, high);
        return bdd.Cache.Put(function ^ complement, Edge.True, key, result) ^ complement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint Compose(this BddManager bdd, uint function, uint[] functions, uint key)
    {
        var node = *bdd.Store[function];
        if (node.Level >= functions.Length)
            return function;
        uint complement = function & 1;
        if (bdd.Cache.TryGet(function ^ complement, Edge.True, key, out uint known))
            return known ^ complement;

        bdd.CountStep();
        uint low = bdd.Compose(node.Low, functions, key);
        uint high = bdd.Compose(node.High, functions, key);
        uint test = functions[node.Level] == Unchanged ? bdd.Store.Make(node.Level, Edge.False, Edge.True) : functions[node.Level];
        int level = bdd.LevelOf(test);
        bool isVariable = (test & 1) == 0 && bdd.Store[test]->Low == Edge.False && bdd.Store[test]->High == Edge.True;
        bool keepsOrder = isVariable && level < bdd.LevelOf(low) && level < bdd.LevelOf(high);
        uint result = keepsOrder ? bdd.Store.Make(level, low, high) : bdd.Choose(test, low, high);
        return bdd.Cache.Put(function ^ complement, Edge.True, key, result) ^ complement;
    }
}
