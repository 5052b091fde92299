using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Says why what follows a variable or <c>env</c> is no proposition.</summary>
internal static class UnknownMember
{
    public static FormulaProblem Of(Term term, ComponentShape owner)
    {
        int count = term.Names.Length - 1;
        string path = term.Path(1, count);
        var range = new TextRange(term.Names[1].Range.Start, term.Names[count].Range.End - term.Names[1].Range.Start);
        for (int known = count - 1; known > 0; known--)
        {
            string prefix = term.Path(1, known);
            if (owner.Propositions.FirstOrDefault(member => member.Name == prefix) is { } whole)
                return Inside(term, known, whole, owner);
        }

        if (owner.Constants.Any(constant => constant.Name == path))
            return UnknownName.Suggesting($"{owner.Name}.{path}", term.Range, $"'{path}' is a constant, and is read from its type.");
        if (owner.Propositions.FirstOrDefault(
            member => member.Name == path || member.Name.StartsWith(path + "[", StringComparison.Ordinal)) is { } keyed)
            return UnknownName.Suggesting(null, range, $"'{path}' needs a key, as in '{Example(term, keyed)}'.");

        var names = owner.Propositions.Where(member => !member.IsKeyed).Select(member => member.Name).ToList();
        if (names.Find(name => name.StartsWith(path + ".", StringComparison.Ordinal)) is { } part)
            return UnknownName.Suggesting(part, range, $"'{path}' has several parts, and a formula reads one at a time.");
        string complaint = owner.Routines.Any(routine => routine.Name == path)
            ? $"'{path}' is a step of {owner.Name}, and a formula speaks of states."
            : $"{owner.Name} has no bool, enum or integer member '{path}'.";
        return UnknownName.Among(names, path, range, complaint);
    }

    /// <param name="path">The term's names after the first, with "[]" for each index.</param>
    public static FormulaProblem WithKeys(Term term, string path, ComponentShape owner)
    {
        string collection = term.Names[1].Text;
        var parts = owner.Propositions.Where(member => member.Name.Split('.', '[')[0] == collection && member.Name != collection).ToList();
        if (parts.Count == 0 && !owner.Propositions.Any(member => member.Name == collection))
            return Of(new Term(term.Range) { Names = [term.Names[0], term.Names[1]] }, owner);

        string nearest = Spelling.Nearest(path, parts.Select(member => member.Name)) ?? "";
        string complaint = parts.Find(member => member.Name == nearest) is not { } example
            ? $"'{collection}' is no collection, so it takes no key."
            : $"'{collection}' has no such part. Write one as in '{Example(term, example)}'"
                + (example.IsKeyed ? "." : ", with an index that is a constant within its length.");
        return UnknownName.Suggesting(null, term.Range, complaint);
    }

    static string Example(Term term, Member proposition)
    {
        string keys =
            string.Join(", ", proposition.Keys.Select(key => key.Domain.IsReference ? "j" : key.Domain.Format(key.Domain.Decode(0))));
        string path = proposition.Name.Contains("[]") ? proposition.Name.Replace("[]", $"[{keys}]")
            : proposition.IsKeyed ? $"{proposition.Name}({keys})"
            : proposition.Name;
        return $"{term.Names[0].Text}.{path}";
    }

    static FormulaProblem Inside(Term term, int known, Member whole, ComponentShape owner)
    {
        string rest = term.Path(known + 1, term.Names.Length - known - 1);
        string other = term.Names[0].Text == "j" ? "k" : "j";
        string example = $"{term.Path(0, known + 1)} == {other} -> {other}.{rest}";
        string complaint = whole.Domain is ReferenceDomain
            ? $"A formula does not follow references. Bind another variable and compare with it, as in '{example}'."
            : $"A formula cannot look inside '{whole.Name}'. Compare it with a value, or give {owner.Name} a property that computes this.";
        return UnknownName.Suggesting(null, term.Names[known + 1].Range, complaint);
    }
}
