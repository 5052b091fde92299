namespace PiisDsl.Exports.Ispl;

/// <summary>The Evaluation section: ISPL formulas speak of conditions only by name.</summary>
internal sealed class IsplAtoms
{
    readonly IsplNames names = new();
    readonly OrderedDictionary<Condition, string> atoms = [];
    long length;

    public IEnumerable<string> Lines =>
        atoms.Select(atom => $"{atom.Value} if {atom.Key.Spell(new Condition($"Environment.{IsplSystem.Veto} = 1"))};");

    public string Name(string wanted, Condition condition)
    {
        if (atoms.TryGetValue(condition, out string? name))
            return name;
        IsplLimits.CheckLength(length += condition.Text.Length);
        return atoms[condition] = names.Take(wanted);
    }
}
