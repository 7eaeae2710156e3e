namespace PromptGen.Compiler.Diagnostics;

/// <summary>A kind of diagnostic. Ids are for good: add new ones, and never reuse one.</summary>
internal sealed record Rule(string Id, bool IsError, string Title)
{
    public static readonly Rule FrontMatter = new("PG0001", true, "Invalid front matter");
    public static readonly Rule Syntax = new("PG0002", true, "Template syntax error");
    public static readonly Rule Encoding = new("PG0003", true, "Unreadable text encoding");
    public static readonly Rule Limit = new("PG0004", true, "Past a limit");
    public static readonly Rule NameClash = new("PG0005", true, "Two things map to one C# name");
    public static readonly Rule Unsupported = new("PG0006", true, "Unsupported format or construct");
    public static readonly Rule RouteGap = new("PG0007", false, "A route value has no file");
    public static readonly Rule MisspeltSetting = new("PG0008", false, "A key looks like a misspelt setting");
    public static readonly Rule Internal = new("PG0009", true, "PromptGen failed on this file");
    public static readonly Rule DoubtfulRequest = new("PG0010", false, "A service may refuse this request");
    public static readonly Rule LeftOut = new("PG0011", false, "A Liquid or YAML file is left out");
    public static readonly Rule OptionalWarning = new("PG0012", false, "A warning about a Liquid or YAML file");
    public static readonly Rule NoEffect = new("PG0013", false, "A part of the file has no effect");

    public static readonly Rule Undeclared = new("PG0101", true, "Undeclared variable");
    public static readonly Rule Unused = new("PG0102", false, "Input is never used");
    public static readonly Rule UnknownMember = new("PG0103", true, "Unknown member or enum value");
    public static readonly Rule WrongType = new("PG0104", true, "Wrong type");
    public static readonly Rule UnknownType = new("PG0105", true, "Unknown type");
    public static readonly Rule IncludeNotFound = new("PG0106", true, "Include not found");
    public static readonly Rule IncludeCycle = new("PG0107", true, "Include cycle");
    public static readonly Rule UnknownFunction = new("PG0108", true, "Unknown function");
    public static readonly Rule OtherSyntax = new("PG0109", true, "Placeholder written in the other syntax");
    public static readonly Rule UndeclaredInOtherFormat = new(
        "PG0110",
        false,
        "Undeclared variable or member in another tool's format"
    );
    public static readonly Rule DroppedText = new("PG0111", false, "Text outside any message is not sent");
    public static readonly Rule NoDescription = new("PG0112", false, "The prompt has no description");
    public static readonly Rule Lookalike = new("PG0113", false, "Text that looks like a placeholder is sent as it is");
    public static readonly Rule RoleLookalike = new(
        "PG0114",
        false,
        "Text that looks like a role line starts no message"
    );
    public static readonly Rule GuessedType = new(
        "PG0115",
        false,
        "An input's type is a guess that changes the result"
    );
    public static readonly Rule TwoReadings = new("PG0116", false, "The file can be read in two ways");
    public static readonly Rule LateStableText = new("PG0117", false, "A per-call value keeps text from being cached");

    public static readonly Rule BadExample = new("PG0201", true, "A JSON example contradicts the output schema");
    public static readonly Rule TypeCaveat = new("PG0202", false, "Part of a C# type is not honoured");
    public static readonly Rule BadToolCall = new("PG0203", true, "A tool call or its result is malformed");
    public static readonly Rule BadExampleTurn = new("PG0204", false, "An example turn contradicts the output schema");

    public static readonly Rule RouteInput = new("PG0301", true, "The call omits an input that this route value needs");
    public static readonly Rule SwappedArguments = new("PG0302", false, "Positional arguments look swapped");
    public static readonly Rule BreakingChange = new("PG0303", false, "Breaking change without a new major version");
    public static readonly Rule BadLock = new("PG0304", false, "The lock file cannot be read");
    public static readonly Rule BadTest = new("PG0401", false, "A test file does not fit its prompt");

    public static IReadOnlyList<Rule> All { get; } =
    [
        FrontMatter,
        Syntax,
        Encoding,
        Limit,
        NameClash,
        Unsupported,
        RouteGap,
        MisspeltSetting,
        Internal,
        DoubtfulRequest,
        LeftOut,
        OptionalWarning,
        NoEffect,
        Undeclared,
        Unused,
        UnknownMember,
        WrongType,
        UnknownType,
        IncludeNotFound,
        IncludeCycle,
        UnknownFunction,
        OtherSyntax,
        UndeclaredInOtherFormat,
        DroppedText,
        NoDescription,
        Lookalike,
        RoleLookalike,
        GuessedType,
        TwoReadings,
        LateStableText,
        BadExample,
        TypeCaveat,
        BadToolCall,
        BadExampleTurn,
        RouteInput,
        SwappedArguments,
        BreakingChange,
        BadLock,
        BadTest,
    ];
}
