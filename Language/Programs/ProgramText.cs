using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs;

/// <summary>
/// A step program as the text that generated code carries. A node is its name and then its operands; white space and round brackets
/// are only for the eye. <c>r3</c> is a register, <c>s0.2</c> field 2 of the caller, whose component is 0, and <c>g1.2</c> one of the
/// environment. Compiled libraries hold such text, so a format never changes once it is released. Format 2 adds source marks to format 1:
/// <c>#4</c> before a node, and their list at the end. Format 3 adds scans, summaries of lists, and keys after a field, as in <c>$(s0.2
/// [r3])</c>.
/// </summary>
internal static class ProgramText
{
    public const int Format = 3;

    public const char Quote = '`';

    // The words of the enums, by their numbers.
    public static readonly string[] Operators = ["add", "sub", "mul", "div", "rem", "and", "or", "xor", "shl", "shr", "ushr"];
    public static readonly string[] Relations = ["==", "!=", "<", "<=", ">", ">="];
    public static readonly string[] Facts = ["template", "next", "previous", "first"];
    public static readonly string[] Sweeps = ["all", "any", "count", "each", "some"];

    public static string Write(StepProgram program) => new ProgramWriter().Write(program);

    public static StepProgram Read(int format, string text, bool withMarks = false) => format is >= 1 and <= Format
        ? new ProgramReader(text, withMarks).Read()
        : throw new InvalidModelException(
            $"The model was compiled with a later release of PiisDsl, whose step programs have format {format}. " +
            "Update the PiisDsl package of the project that runs it");
}
