using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

internal sealed record OwnedConstant(ComponentShape Owner, NamedConstant Constant);

/// <summary>Looks up the <c>const</c> fields of a model's types.</summary>
internal static class NamedConstants
{
    public static IEnumerable<OwnedConstant> All(ModelShape model) =>
        model.Components.SelectMany(owner => owner.Constants, (owner, constant) => new OwnedConstant(owner, constant));

    /// <summary>Those that a term such as <c>Capacity</c> or <c>Buffer.Capacity</c> can mean.</summary>
    public static List<OwnedConstant> Find(Term term, ModelShape model)
    {
        if (term.Names.Length == 0 || ConstantBinder.IsKeyword(term))
            return [];
        string name = term.Names[^1].Text;
        var named = All(model).Where(each => each.Constant.Name == name).ToList();
        if (term.Names.Length == 1 || named.Count == 0)
            return named;

        // A derived type may hide the constant of its base, so the name of a base counts only if no type has that name itself.
        string type = term.Path(0, term.Names.Length - 1);
        var own = named.FindAll(each => each.Owner.Name == type || each.Owner.TypeNames.Take(1).Any(full => EndsIn(full, type)));
        return own.Count > 0 ? own : named.FindAll(each => each.Owner.TypeNames.Any(full => EndsIn(full, type)));
    }

    /// <summary>Whether a dotted name is the full name of a type, or an end of it.</summary>
    public static bool EndsIn(string fullName, string name) => ("." + fullName).EndsWith("." + name, StringComparison.Ordinal);
}
