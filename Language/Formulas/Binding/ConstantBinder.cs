using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Reads a constant as a value of the proposition that it is compared with.</summary>
internal sealed class ConstantBinder(string text, ReadingBinder readings, List<FormulaProblem> problems)
{
    const string OtherConstants = " A constant must be a const field of a template or of the environment; for any other, write its value.";

    /// <summary>What stands before the last dot, if anything does, is the enum's name or a longer end of its full name.</summary>
    public static bool Qualifies(Term term, EnumDomain domain) =>
        term.Names.Length == 1 || NamedConstants.EndsIn(domain.FullName, Qualifier(term));

    public static bool IsKeyword(Term term) => term.IsWord("true") || term.IsWord("false") || term.IsWord("null");

    public static bool IsMemberOf(Term term, Domain domain) => domain is EnumDomain enumeration
        && term.Names.Length > 0
        && Qualifies(term, enumeration)
        && enumeration.Members.Any(member => member.Name == term.Names[^1].Text);

    public static bool AreAlike(Domain left, Domain right) =>
        left.GetType() == right.GetType() && (left as EnumDomain)?.FullName == (right as EnumDomain)?.FullName;

    public static string Describe(Domain domain) => domain switch
    {
        BooleanDomain => "a bool",
        EnumDomain enumeration => $"a value of {enumeration.Name}",
        IntegerDomain => "an integer",
        ReferenceDomain => "an agent",
        _ => throw new ArgumentOutOfRangeException(nameof(domain)),
    };

    /// <summary>False after an error.</summary>
    /// <param name="subject">What a message calls that which has the domain.</param>
    public bool TryBind(Term term, string subject, Domain domain, out decimal? value)
    {
        bool isBool = term.IsWord("true") || term.IsWord("false");
        value = isBool ? (term.IsWord("true") ? 1 : 0) : term.Number;
        bool fits = domain switch
        {
            BooleanDomain => isBool,
            EnumDomain enumeration => enumeration.IsFlags && term.Number == 0,
            IntegerDomain => term.Number is not null,
            _ => false,
        };
        if (fits || term.IsWord("null"))
            return true;

        if (!IsMemberOf(term, domain) && NamedConstants.Find(term, readings.Model) is { Count: > 0 } named)
            return (value = BindNamed(term, named, subject, domain)) is not null;
        if (domain is EnumDomain target && value is null)
            return (value = BindFlags(term, target)) is not null;
        if (term.Flags.Length > 0)
            ReportBar(term);
        else if (value is null && term.Names.Length == 1 && !readings.IsEnumMember(term.Names[0].Text))
            readings.ReportBareName(term.Names[0], domain is IntegerDomain ? OtherConstants : "");
        else
            ReportUnlike(term, subject, domain);
        return false;
    }

    public void ReportBar(Term term) => problems.Add(new FormulaProblem(
        FormulaProblemKind.Syntax, term.Range, "'|' joins the members of a [Flags] enum. For 'or', write '||' between whole comparisons."));

    static string Qualifier(Term term) => term.Path(0, term.Names.Length - 1);

    static string Advice(Domain domain) => domain switch
    {
        BooleanDomain => "Compare it with true or false.",
        EnumDomain enumeration => $"Compare it with a member of {enumeration.Name}.",
        ReferenceDomain => "Compare it with a variable, a reference or null.",
        _ => "Compare it with a number.",
    };

    decimal? BindNamed(Term term, List<OwnedConstant> named, string subject, Domain domain)
    {
        var constant = named[0].Constant;
        if (named.Exists(each => each.Constant.Value != constant.Value || !AreAlike(each.Constant.Domain, constant.Domain)))
        {
            string choices = string.Join(" or ", named.Select(each => $"'{each.Owner.Name}.{constant.Name}'"));
            problems.Add(UnknownName.Suggesting(null, term.Range, $"Several types have a constant '{constant.Name}'. Write {choices}."));
            return null;
        }

        if (AreAlike(constant.Domain, domain))
            return constant.Domain.Number(constant.Value);
        ReportUnlike(term, subject, domain);
        return null;
    }

    decimal? BindFlags(Term term, EnumDomain domain)
    {
        bool joinsOnlyNames = !Array.Exists(term.Flags, flag => flag.Number is not null || readings.IsReading(flag));
        if (term.Flags.Length > 0 && !(domain.IsFlags && joinsOnlyNames))
        {
            ReportBar(term);
            return null;
        }

        long bits = 0;
        foreach (var part in term.Flags.Length > 0 ? term.Flags : [term])
        {
            if (BindMember(part, domain) is not { } member)
                return null;
            bits |= member.Value;
        }

        return domain.Number(bits);
    }

    EnumMember? BindMember(Term term, EnumDomain domain)
    {
        var name = term.Names[term.Names.Length - 1];
        int index = domain.Members.FindIndex(member => member.Name == name.Text);
        bool qualifies = Qualifies(term, domain);
        if (qualifies && index >= 0)
            return domain.Members[index];

        if (qualifies)
        {
            var names = domain.Members.Select(member => member.Name is "true" or "false" or "null" ? "@" + member.Name : member.Name);
            problems.Add(UnknownName.Among(names, name.Text, name.Range, $"{domain.Name} has no member '{name.Text}'."));
        }
        else if (index >= 0 && !readings.AnyEnum(other => Qualifies(term, other)))
        {
            var qualifier = new TextRange(term.Range.Start, term.Names[term.Names.Length - 2].Range.End - term.Range.Start);
            problems.Add(UnknownName.Suggesting(domain.Name, qualifier, $"'{Qualifier(term)}' is not the enum that is compared here."));
        }
        else
        {
            ReportUnlike(term, "The other side", domain);
        }

        return null;
    }

    void ReportUnlike(Term term, string other, Domain domain)
    {
        string message = $"{other} is {Describe(domain)}, and '{term.Range.Of(text)}' is not. {Advice(domain)}";
        problems.Add(new FormulaProblem(FormulaProblemKind.UnlikeTypes, term.Range, message));
    }
}
