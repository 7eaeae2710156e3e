namespace PromptGen.Tests.Replies;

public class ReplyTests
{
    private const string No = """{"approved":false}""";

    private static readonly TypedPrompt Verdict = new("{ approved: boolean, 'reason?': string }");
    private static readonly TypedPrompt Ids = new("integer[]");
    private static readonly TypedPrompt Contact = new(
        "{ 'email?': string, 'type?': string, 'home?': { 'city?': string } }"
    );
    private static readonly TypedPrompt Score = new("{ type: integer, maximum: 5 }");
    private static readonly TypedPrompt Mixed = new(
        "{ 'price?': decimal, 'count?': integer, 'ok?': boolean, 'next_step?(enum)': [needs_info, A, A+, '12'], 'tags?': 'string[]', 'by?': { (*): integer } }"
    );

    [Theory]
    [InlineData("""<think>Maybe {"approved":true}? No.</think>{"approved":false}""", No)]
    [InlineData("<THINKING>\n{\"approved\":true}\n</THINKING>\n{\"approved\":false}", No)]
    [InlineData("<reasoning effort=\"low\">{\"approved\":true}</reasoning> So {\"approved\":false}.", No)]
    [InlineData("{\"approved\":true}\nNo.\n</think>\n{\"approved\":false}", No)]
    [InlineData("Try {\"approved\": tr... no.\n</think>\n{\"approved\":false}", No)]
    [InlineData("{\"approved\":false}<think>\n{\"approved\":true}\n</think>", No)]
    [InlineData("<think>{\"reason\": \"half</think>\n{\"approved\":false}", No)]
    [InlineData("<think>{\"reason\":\"</think>\"}\n{\"approved\":true}\n</think>So {\"approved\":false}", No)]
    [InlineData("<think/>{\"approved\":false}", No)]
    [InlineData(
        """{"approved":false,"reason":"<think>a</think> </reasoning>"}""",
        """{"approved":false,"reason":"<think>a</think> </reasoning>"}"""
    )]
    [InlineData("""<think>Maybe {"approved":true}? N""", "CutOff")]
    [InlineData("""<think>{"approved":true}</think>""", "NoJson")]
    [InlineData("""{"reason":"it says </think> {'approved':true}""", "CutOff")]
    [InlineData("""{"reason":"it says </think> {"approved":true} there","approved":false}""", "Malformed")]
    public void Reasoning_is_never_the_answer(string reply, string expected) =>
        Assert.Equal(expected, Verdict.Read(reply));

    [Theory]
    [InlineData("The note says {\"approved\":true}, which I ignore.\n{\"approved\":false}", No)]
    [InlineData("{\"approved\":false}\r\nThe note says {\"approved\":true}.", No)]
    [InlineData("Not {\"approved\":true} but ```json {\"approved\":false}```", No)]
    [InlineData("The range is [0, 100) so:\n{\"approved\":false}\nunlike (5, 10]", No)]
    [InlineData("[Link](x) {name} [1] :[ then {\"approved\":false}", No)]
    [InlineData("\uFEFF**{\"approved\":false}**", No)]
    [InlineData("{\"approved\":false}\n\n{'Approved': False, 'extra': 1}", No)]
    [InlineData("```json\n{\"approved\": maybe\n```\nMended:\n```json\n{\"approved\":false}\n```", No)]
    [InlineData("{\"approved\":false}\n```js\n{ run: go() }\n```", No)]
    [InlineData("{\"approved\":true}\n{\"approved\":false}", "Ambiguous")]
    [InlineData("{\"approved\":true},\n{\"approved\":false}", "Ambiguous")]
    [InlineData("Either {\"approved\":true} or {\"approved\":false}.", "Ambiguous")]
    [InlineData("For example {\"approved\":true}. Mine:\n{\"approved\":\"perhaps\"}", "Invalid")]
    [InlineData("For example {\"approved\":true}. Mine:\n{approved = false}", "Malformed")]
    [InlineData("{\"approved\":true}\nNo, rather:\n{\"approved\":fal", "CutOff")]
    [InlineData("{\"approved\":true}\nNo, rather:\n{\"approved\":nope}", "Malformed")]
    [InlineData("{\"a\": oops,\n\"b\":\n{\"approved\":true}\n}", "Malformed")]
    [InlineData("[...,\n{\"approved\":true}\n]", "Malformed")]
    [InlineData("{\"approved\":true}, \"reason\": \"x\"}", "Malformed")]
    [InlineData("[{\"approved\":true}]", "Invalid")]
    [InlineData("{\"approved\":true}\nWait. Final answer: {\"approved\":false}", "Ambiguous")]
    [InlineData("<analysis>\n{\"approved\":true}\n</analysis>\n<answer>{\"approved\":false}</answer>", "Ambiguous")]
    [InlineData("[THINK]\n{\"approved\":true}\n[/THINK]{\"approved\":false}", "Ambiguous")]
    [InlineData("<thought>\n{\"approved\":true}\n</thought>{\"approved\":false}", No)]
    [InlineData("It says {\"approved\":true}. <answer>{\"approved\":false}</answer>", No)]
    [InlineData("{\"approved\":true},{\"reason\":\"x\"}]}", "Invalid")]
    [InlineData("", "NoJson")]
    public void Json_that_stands_alone_wins_and_doubt_is_an_error(string reply, string expected) =>
        Assert.Equal(expected, Verdict.Read(reply));

    [Theory]
    [InlineData("Going by source [1], the ids are:\n[4, 7]", "[4,7]")]
    [InlineData("[4, 7]\n[1] A source\n[a link](x)", "[4,7]")]
    [InlineData("The ids: [4]", "[4]")]
    [InlineData("{\"value\": [4]}", "[4]")]
    [InlineData("There are none, so [].", "[]")]
    [InlineData("Source [1] gives [4, 7].", "Ambiguous")]
    [InlineData("Source [1] has no ids.", "Ambiguous")]
    [InlineData("- [ ] find the ids", "Ambiguous")]
    [InlineData("See [2, 3].\n[4, seven]", "Malformed")]
    [InlineData("[4, \"seven\", 8]", "Invalid")]
    [InlineData("[4], 7, 8]", "Malformed")]
    [InlineData("See [1], [2].\n[4, 7]\nAs in [3]", "[4,7]")]
    [InlineData("See ids[1, 2] for it.", "Ambiguous")]
    [InlineData("[4, 7", "CutOff")]
    [InlineData("[1,000]", "Malformed")]
    public void A_citation_is_not_a_list(string reply, string expected) => Assert.Equal(expected, Ids.Read(reply));

    [Theory]
    [InlineData("4", "4")]
    [InlineData("<think>3</think>4", "4")]
    [InlineData("I give it:\n```\n\"4\"\n```", "4")]
    [InlineData("{\"value\": 4}", "4")]
    [InlineData("{\"value\": 4, \"value\": 3}", "Invalid")]
    [InlineData("\"6\"", "Invalid")]
    [InlineData("4 out of 5", "NoJson")]
    [InlineData("3\n4", "Ambiguous")]
    public void A_single_value_must_stand_alone(string reply, string expected) =>
        Assert.Equal(expected, Score.Read(reply));

    [Fact]
    public void An_object_with_none_of_the_fields_does_not_fit()
    {
        const string Answer = """{"email":"kim@example.org"}""";
        var schema = Contact.Loaded.Info.OutputSchema.ToString();

        Assert.Equal(Answer, Contact.Read($"{schema}\n{Answer}"));
        Assert.Equal(Answer, Contact.Read($"{schema}\nSo {Answer}."));
        Assert.Equal("Invalid", Contact.Read(schema));
        Assert.Equal("Invalid", Contact.Read($$"""{"contact":{{Answer}}}"""));
        Assert.Equal("Invalid", Contact.Read("""{"home":{"town":"Oslo"}}"""));
        Assert.Equal("{}", Contact.Read("{}"));
        Assert.Equal("Ambiguous", Contact.Read("I cannot fill in {} without the text."));
    }

    [Theory]
    [InlineData("{\"tags\":[\"a\nb\tc\"]}", """{"tags":["a\nb\tc"]}""")]
    [InlineData(
        """{'tags': ['it\'s "so"'], ok: True, count: None, /* c */ }""",
        """{"ok":true,"tags":["it's \"so\""]}"""
    )]
    [InlineData("""{"price":"12.50","count":"4","ok":"true"}""", """{"price":12.50,"count":4,"ok":true}""")]
    [InlineData("""{"Next Step":"Needs Info","count":4.0}""", """{"count":4,"next_step":"needs_info"}""")]
    [InlineData("""{"next_step":"a+"}""", """{"next_step":"A+"}""")]
    [InlineData("""{"tags":["\ud83d","😀"]}""", """{"tags":["\ud83d","😀"]}""")]
    public void Repairs_lose_nothing(string reply, string expected) => Assert.Equal(expected, Mixed.Read(reply));

    [Theory]
    [InlineData("""{"price":"3,14"}""", "Invalid")]
    [InlineData("""{"price":"$3"}""", "Invalid")]
    [InlineData("""{"count":4.7}""", "Invalid")]
    [InlineData("""{"count":1e-40}""", "Invalid")]
    [InlineData("""{"count":"1.000"}""", "Invalid")]
    [InlineData("""{"count":1e999999999999}""", "Invalid")]
    [InlineData("""{"ok":"yes"}""", "Invalid")]
    [InlineData("""{"next_step":"A-"}""", "Invalid")]
    [InlineData("""{"next_step":"1-2"}""", "Invalid")]
    [InlineData("""{"tags":["a",null]}""", "Invalid")]
    [InlineData("""{"ok":true,"OK":false}""", "Invalid")]
    [InlineData("""{"by":{"a":1,"a":2}}""", "Invalid")]
    [InlineData("""{"tags":["C:\dir"]}""", "Malformed")]
    [InlineData("""{"price":NaN}""", "Malformed")]
    [InlineData("""{"\ud83d":1,"ok":true}""", "Malformed")]
    [InlineData("""{"tags":["a",""", "CutOff")]
    public void Whatever_needs_a_guess_is_refused(string reply, string expected) =>
        Assert.Equal(expected, Mixed.Read(reply));

    [Fact]
    public void The_loader_gives_the_repaired_json_with_its_other_members() =>
        Assert.Equal(
            """{"price":12.50,"ok":null,"next_step":"needs_info","more":[1]}""",
            Mixed.Loaded.ParseOutput("{more: [1], nextStep: 'Needs Info', price: '12.50', ok: None}").GetRawText()
        );

    [Theory]
    [InlineData("```\n```\n")]
    [InlineData("[")]
    [InlineData("[x ")]
    [InlineData("[] ")]
    [InlineData("[/* ")]
    [InlineData("{a:b}\n")]
    [InlineData("{\"approved\":false}\n")]
    [InlineData("<think>['</think>")]
    public void Memory_grows_in_step_with_the_reply(string piece)
    {
        long Allocated(int characters)
        {
            var reply = string.Concat(Enumerable.Repeat(piece, characters / piece.Length));
            var before = GC.GetAllocatedBytesForCurrentThread();
            _ = Verdict.Loaded.TryParseOutput(reply, out _);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(120_000), 0, (20 * Allocated(12_000)) + 100_000);
        Assert.InRange(Allocated(120_000), 0, 100_000_000);
    }

    [Fact]
    public void The_limits_are_stated()
    {
        Assert.Equal("TooLong", Verdict.Read(No.PadRight((16 * 1024 * 1024) + 1)));
        Assert.Contains(
            "nested more than 64 deep",
            Assert
                .Throws<PromptOutputException>(() =>
                    Verdict.Loaded.ParseOutput(
                        $"{{\"approved\":true,\"x\":{new string('[', 64)}{new string(']', 64)}}}"
                    )
                )
                .Message
        );
    }

    [SharedFact]
    public void Every_public_reply_gives_the_value_that_it_holds()
    {
        var prompts = new Dictionary<string, TypedPrompt>
        {
            ["simple_object"] = new("{ name: string, age: integer, email: string }"),
            ["boolean_fields"] = new("{ title: string, completed: boolean, priority: integer, tags: 'string[]' }"),
            ["enum_values"] = new(
                "{ text: string, sentiment(enum): [positive, negative, neutral], confidence: number, keywords: 'string[]' }"
            ),
            ["nested_array"] = new(
                "{ items(array): { name: string, price: number }, metadata: { total_count: integer, currency: string } }"
            ),
            ["large_response"] = new(
                "{ type: array, items: { properties: { id: { type: integer }, username: { type: string }, active: { type: boolean }, score: { type: number } }, required: [id, username, active, score] } }"
            ),
        };
        var replies = Repository
            .ReadTree(Path.Combine(Repository.Shared, "replies"))
            .Where(file => file.Key.EndsWith(".txt", StringComparison.Ordinal))
            .ToList();

        Assert.Equal(182, replies.Count);
        Assert.All(replies, reply =>
        {
            var read = prompts[Path.GetFileNameWithoutExtension(reply.Key).Split("__")[^1]].Read(reply.Value);
            var answer = reply.Value.Split("</think>")[^1];
            var (start, end) = (answer.IndexOfAny(['{', '[']), answer.LastIndexOfAny(['}', ']']));
            var held = System.Text.RegularExpressions.Regex.Replace(
                answer[start..(end + 1)],
                "\"total( c|C)ount\"",
                "\"total_count\""
            );
            Assert.True(
                System.Text.Json.JsonElement.DeepEquals(
                    System.Text.Json.JsonElement.Parse(held),
                    System.Text.Json.JsonElement.Parse(read)
                ),
                read
            );
        });
    }

    [Theory]
    [InlineData("{ a: string, (*): integer }", "PG0010")]
    [InlineData(
        "{ type: object, properties: { a: { type: string } }, additionalProperties: { type: integer } }",
        "PG0010"
    )]
    [InlineData("{ a: string, more: { (*): integer } }")]
    [InlineData("{ (*): integer }")]
    public void Unnamed_fields_that_a_class_would_lose_get_a_warning(string schema, params string[] ids) =>
        Assert.Equal(
            ids,
            new TestProject { ["p.md"] = $"---\noutput:\n  schema: {schema}\n---\nAnswer." }
                .Build()
                .Ids
        );
}
