using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Binds what looks into a collection: <c>i.voters.Contains(j)</c>, <c>i.peers[j]</c> and <c>env.Slots[0]</c>.</summary>
internal sealed class KeyBinder(string text, Scope scope, List<FormulaProblem> problems)
{
    /// <summary>Null after an error.</summary>
    /// <param name="owner">Has the term's variable, component and range.</param>
    public Reading? Bind(Term term, Reading owner)
    {
        var propositions = scope.Model.Component(owner.Component).Propositions;
        Term[] keys = [.. term.Subscripts.SelectMany(subscript => subscript.Keys)];
        string path = PathOf(term, _ => "");
        int keyed = propositions.FindIndex(candidate => candidate.Name == path && candidate.IsKeyed);
        if (keyed >= 0)
            return BindKeys(keys, propositions[keyed], term) is { } bound ? owner with { Proposition = keyed, Keys = bound } : null;

        string element = PathOf(term, subscript => subscript.Keys is [var only] ? FormattableString.Invariant($"{NumberIn(only)}") : "");
        int plain = propositions.FindIndex(candidate => candidate.Name == element);
        if (plain >= 0)
            return owner with { Proposition = plain };
        problems.Add(UnknownMember.WithKeys(term, path, scope.Model.Component(owner.Component)));
        return null;
    }

    /// <summary>The names after the first, with square brackets where an index stands.</summary>
    static string PathOf(Term term, Func<Subscript, string> inside)
    {
        var parts = term.Names.Select((name, index) => name.Text + string.Concat(
            from subscript in term.Subscripts where subscript.Names == index + 1 && subscript.IsIndex select $"[{inside(subscript)}]"));
        return string.Join(".", parts.Skip(1));
    }

    decimal? NumberIn(Term term) => term.Number
        ?? (NamedConstants.Find(term, scope.Model) is [{ Constant: { Domain: IntegerDomain } constant }] ? constant.Value : null);

    ValueList<Key>? BindKeys(Term[] terms, Member proposition, Term whole)
    {
        if (terms.Length != proposition.Keys.Count)
        {
            string wanted = string.Join(", ", proposition.Keys.Select(key => ConstantBinder.Describe(key.Domain)));
            Report(whole, $"'{whole.Range.Of(text)}' needs a key for each part, in this order: {wanted}.");
            return null;
        }

        var keys = terms.Zip(proposition.Keys, (term, key) => BindKey(term, key.Domain)).ToList();
        return keys.Contains(null) ? null : keys.OfType<Key>().ToValueList();
    }

    Key? BindKey(Term term, Domain domain)
    {
        var readings = new ReadingBinder(text, scope, problems);
        if (readings.IsReading(term))
            return Report(term, "A key is a variable or a constant. Bind another variable, and compare the member with it.");
        bool isWord = term.Names.Length == 1 && !ConstantBinder.IsKeyword(term);
        if (domain.IsReference && !isWord && term.Names is not [{ Text: "null" }])
            return Report(term, $"The key is an agent, and '{term.Range.Of(text)}' is not. Write a variable.");
        if (domain is IntegerDomain && isWord && NumberIn(term) is null)
            return Report(term, $"The key is a number, and '{term.Range.Of(text)}' is not. Write a number or a constant.");
        if (!domain.IsReference || !isWord)
        {
            return !new ConstantBinder(text, readings, problems).TryBind(term, "The key", domain, out decimal? value) ? null
                : value is < long.MinValue or > ulong.MaxValue ? Report(term, "No key is that large. Write a smaller number.")
                : new Key(null, value > long.MaxValue ? unchecked((long)(ulong)value.Value) : (long?)value);
        }

        return readings.BindAgent(term) switch
        {
            null => null,
            var agent when scope.Model.TemplatesOf(domain).Contains(agent.Component) => new Key(agent.Variable, null),
            _ => Report(term, $"The key takes only {domain.Description}, and '{term.Range.Of(text)}' is none of them."),
        };
    }

    Key? Report(Term term, string message)
    {
        problems.Add(new FormulaProblem(FormulaProblemKind.UnlikeTypes, term.Range, message));
        return null;
    }
}
