using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>For each level, the function that takes the place of its variable. Levels past the end stay as they are.</summary>
internal sealed record Substitution(uint[] Functions, uint Id);

// Vector composition: many variables are replaced by functions at once.
internal sealed unsafe partial class BddManager
{
    /// <param name="functions">By level; a default entry leaves its variable alone. They are pinned.</param>
    public Substitution DefineSubstitution(Diagram[] functions)
    {
        uint[] edges = new uint[functions.Length];
        for (int level = 0; level < edges.Length; level++)
            edges[level] = functions[level].Manager is null ? Unchanged : Pin(functions[level]).Root;
        return new Substitution(edges, NewOperand());
    }

    const uint Unchanged = uint.MaxValue;

    public Diagram Compose(Diagram function, Substitution substitution) =>
        Finish(Compose(function.Root, substitution.Functions, Key(Operation.Compose, substitution.Id)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint Compose(uint function, uint[] functions, uint key)
    {
        var node = *store[function];
        if (node.Level >= functions.Length)
            return function;
        uint complement = function & 1;
        if (cache.TryGet(function ^ complement, Edge.True, key, out uint known))
            return known ^ complement;

        CountStep();
        uint low = Compose(node.Low, functions, key);
        uint high = Compose(node.High, functions, key);
        uint test = functions[node.Level] == Unchanged ? store.Make(node.Level, Edge.False, Edge.True) : functions[node.Level];
        int level = LevelOf(test);
        bool isVariable = (test & 1) == 0 && store[test]->Low == Edge.False && store[test]->High == Edge.True;
        bool keepsOrder = isVariable && level < LevelOf(low) && level < LevelOf(high);
        uint result = keepsOrder ? store.Make(level, low, high) : Choose(test, low, high);
        return cache.Put(function ^ complement, Edge.True, key, result) ^ complement;
    }
}
