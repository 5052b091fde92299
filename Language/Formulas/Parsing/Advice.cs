namespace PiisDsl.Language.Formulas.Parsing;

/// <summary>What to write in place of something that C#, English or another checker would accept.</summary>
internal static class Advice
{
    const string NoArithmetic = "Do the arithmetic in a property, and name that.";

    /// <summary>For a word that stands before a formula.</summary>
    public static string OnPrefix(string word) => word switch
    {
        "always" => "Write 'AG', or 'G' inside an 'A'.",
        "eventually" => "Write 'AF', or 'F' inside an 'A'.",
        "C" => "Write 'C(f)'.",
        ['K', '_', _, ..] => $"Write 'K({word.Substring(2)}, f)'.",
        _ when word.All(letter => letter is 'A' or 'G' or 'F') => $"Write its letters apart: '{string.Join(" ", word.ToCharArray())}'.",
        _ => "Write forall, !, A, G, F, AG, AF or K.",
    };

    /// <summary>For a token that stands after a formula. It may be empty.</summary>
    public static string OnInfix(string token) => token switch
    {
        "AU" or "AR" => $"Write 'A (f {token.Substring(1)} g)'.",
        "W" => "For a weak until, write 'g R (f || g)'.",
        "until" => "Write 'U'.",
        "implies" => "Write '->'.",
        "iff" => "Write '<->'.",
        "in" => "A template stands before its variables, as in 'forall Reader r, s:'.",
        "is" => "Compare with '=='.",
        "-" => NoArithmetic,
        "[" => "To read an item of an array, write a property and name that.",
        _ => "",
    };

    public static string OnCharacter(char character) => character switch
    {
        '+' or '*' or '/' or '%' => NoArithmetic,
        '~' => "For 'not', write '!'.",
        '^' => "Write '&&' for 'and', or compare two bools with '!='.",
        _ => "Remove it.",
    };
}
