namespace PiisDsl.Language.Formulas;

internal static class Readings
{
    /// <summary>Every place where a sentence names a proposition, from left to right.</summary>
    public static IEnumerable<Reading> Of(Sentence sentence)
    {
        var seen = new HashSet<Formula>();
        var readings = new HashSet<Reading>();
        Visit(sentence.Body);
        return readings.OrderBy(reading => reading.Range.Start);

        void Visit(Formula formula)
        {
            if (!seen.Add(formula))
                return;
            if (formula is Literal { Atom: var atom })
                readings.UnionWith(atom.Right is null ? [atom.Left] : [atom.Left, atom.Right]);
            foreach (var operand in OperandsOf(formula))
                Visit(operand);
        }
    }

    static IReadOnlyList<Formula> OperandsOf(Formula formula) => formula switch
    {
        Junction junction => junction.Operands,
        Temporal temporal => [temporal.Left, temporal.Right],
        AllPaths all => [all.Body],
        Knows knows => [knows.Body],
        _ => [],
    };
}
