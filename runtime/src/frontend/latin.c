/* Unicode's canonical decompositions of the small Latin letters. */
#include "frontend/latin.h"

/* A combining mark, and then each letter that holds it, followed by that letter without it. */
static const uint_least16_t LETTERS[] =
    u"\u0300àaèeìiòoùuǜüǹnḕēṑōẁwầâằăềêồôờơừưỳy"
    u"\u0301áaéeíióoúuýyćcĺlńnŕrśsźzǘüǵgǻåǽæǿøḉçḗēḯïḱkḿmṍõṓōṕpṹũẃwấâắăếêốôớơứư"
    u"\u0302âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyẑzậạệẹộọ"
    u"\u0303ãañnõoĩiũuṽvẫâẵăẽeễêỗôỡơữưỹy"
    u"\u0304āaēeīiōoūuǖüǟäǡȧǣæǭǫȫöȭõȱȯȳyḡgḹḷṝṛ"
    u"\u0306ăaĕeğgĭiŏoŭuḝȩặạ"
    u"\u0307ċcėeġgżzȧaȯoḃbḋdḟfḣhṁmṅnṗpṙrṡsṥśṧšṩṣṫtẇwẋxẏyẛſ"
    u"\u0308äaëeïiöoüuÿyḧhṏõṻūẅwẍxẗt"
    u"\u0309ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy"
    u"\u030Aåaůuẘwẙy"
    u"\u030Bőoűu"
    u"\u030Cčcďděeľlňnřršsťtžzǎaǐiǒoǔuǚüǧgǩkǯʒǰjȟh"
    u"\u030Fȁaȅeȉiȍoȑrȕu"
    u"\u0311ȃaȇeȋiȏoȓrȗu"
    u"\u031Bơoưu"
    u"\u0323ḅbḍdḥhḳkḷlṃmṇnṛrṣsṭtṿvẉwẓzạaẹeịiọoợơụuựưỵy"
    u"\u0324ṳu"
    u"\u0325ḁa"
    u"\u0326șsțt"
    u"\u0327çcģgķkļlņnŗrşsţtȩeḑdḩh"
    u"\u0328ąaęeįiųuǫo"
    u"\u032Dḓdḙeḽlṋnṱtṷu"
    u"\u032Eḫh"
    u"\u0330ḛeḭiṵu"
    u"\u0331ḇbḏdḵkḻlṉnṟrṯtẕzẖh";

int sayso_latin_decompose(uint32_t code, uint32_t *codes) {
    const int is_latin = (code >= 0xE0 && code < 0x250) || (code >= 0x1E00 && code < 0x1F00);
    uint32_t mark = 0;
    for (const uint_least16_t *p = LETTERS; *p && is_latin; p += 2) {
        if (*p >= 0x300 && *p <= 0x36F) mark = *p++;
        if (*p != code) continue;
        const int n = sayso_latin_decompose(p[1], codes);
        codes[n] = mark;
        return n + 1;
    }
    *codes = code;
    return 1;
}
