using System.Text;
using static System.FormattableString;

namespace PiisDsl.Exports.Ispl;

/// <summary>Hands out identifiers that MCMAS accepts: ASCII, starting with a letter, no keyword, and none twice.</summary>
internal sealed class IsplNames
{
    const string Keywords =
        "A AF AG AX Action Actions Agent CTL DK E EF EG EX Environment Evaluation Evolution F Fairness Formulae G GCK GK GreenStates " +
        "Groups InitStates K LTL Lobsvars MA MultiAssignment O Obsvars Other Protocol RedStates SA Semantics SingleAssignment U Vars X " +
        "and boolean end false if or true";

    readonly HashSet<string> taken;

    /// <param name="reserved">Names that have another meaning in this scope.</param>
    public IsplNames(params IEnumerable<string> reserved) => taken = [.. Keywords.Split(' '), .. reserved];

    public string Take(string wanted)
    {
        string stem = Spell(wanted), name = stem;
        for (int copy = 2; !taken.Add(name); copy++)
            name = Invariant($"{stem}_{copy}");
        return name;
    }

    static string Spell(string wanted)
    {
        var name = new StringBuilder();
        foreach (char letter in wanted.Replace("-", "minus"))
        {
            if (char.IsAsciiLetterOrDigit(letter))
                name.Append(letter);
            else if (name.Length > 0 && name[^1] != '_')
                name.Append('_');
        }

        string spelled = name.ToString().TrimEnd('_');
        return spelled.Length > 0 && char.IsAsciiLetter(spelled[0]) ? spelled : $"v{spelled}";
    }
}
