using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Generator.Lowering.Translation.Library;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>
/// Lowers one family of constructs. It lists the operations whose meaning it reproduces exactly, and declines all others. Constructs nest,
/// so translators call each other. One is made for each use, and keeps nothing that outlasts its construct.
/// </summary>
internal abstract class Translator(MethodTranslation translation)
{
    protected Linker Linker => translation.Linker;
    protected Layouts Layouts => Here.Layouts;
    protected Registers Registers => Linker.Registers;
    protected SourceReader Source => Linker.Source;

    protected LoweredMethod Lowered => translation.Lowered;
    protected Cursor Here => translation.Here;
    protected AccessRules Rules => translation.Rules;
    protected CodeBuilder Steps => translation.Steps;
    protected Aliases Aliases => translation.Aliases;
    protected Variables Variables => translation.Variables;
    protected Jumps Jumps => translation.Jumps;

    protected Agents Agents => new(translation);
    protected Allocations Allocations => new(translation);
    protected Assignments Assignments => new(translation);
    protected AwaitExpressions AwaitExpressions => new(translation);
    protected Branches Branches => new(translation);
    protected Calls Calls => new(translation);
    protected Constructors Constructors => new(translation);
    protected Conversions Conversions => new(translation);
    protected Equalities Equalities => new(translation);
    protected Exceptions Exceptions => new(translation);
    protected Expressions Expressions => new(translation);
    protected MethodBodies MethodBodies => new(translation);
    protected Nullables Nullables => new(translation);
    protected Objects Objects => new(translation);
    protected Operators Operators => new(translation);
    protected OwnedObjects OwnedObjects => new(translation);
    protected Patterns Patterns => new(translation);
    protected Places Places => new(translation);
    protected Properties Properties => new(translation);
    protected RuntimeExceptions RuntimeExceptions => new(translation);
    protected Statements Statements => new(translation);
    protected StaticFields StaticFields => new(translation);
    protected Switches Switches => new(translation);
    protected Texts Texts => new(translation);
    protected TryStatements TryStatements => new(translation);

    protected ArrayMethods ArrayMethods => new(translation);
    protected Collections Collections => new(translation);
    protected Dictionaries Dictionaries => new(translation);
    protected LibraryCalls LibraryCalls => new(translation);
    protected Lists Lists => new(translation);
    protected ListSummary ListSummary => new(translation);
    protected Queries Queries => new(translation);
    protected Queues Queues => new(translation);
    protected Scans Scans => new(translation);
    protected Sequences Sequences => new(translation);
    protected Sets Sets => new(translation);
    protected UnorderedQueries UnorderedQueries => new(translation);
}
