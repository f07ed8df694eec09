/* Neither program sees the file's name. It gets the open file as its standard input, so no name can
 * pass for an option, a protocol or a pattern. It may use no protocol but local files, and no
 * demuxer that opens a second file, as those for playlists, manifests and scripts do. */
#include "input/video/ffmpeg.h"

#include <stdlib.h>
#include <string.h>

/* ffmpeg has no list of formats to forbid, so these are the others that can hold a picture. MOV's
 * references to other files are off unless asked for. A name that a version lacks does no harm. */
#define DEMUXERS                                                                                   \
    "mov,matroska,avi,flv,live_flv,mpegts,mpeg,ogg,asf,nut,mxf,dv,ivf,rm,swf,wtv,gxf,lxf,nsv,nuv," \
    "pva,ty,dhav,ifv,kux,ivr,vivo,vividas,r3d,cine,ser,yuv4mpegpipe,gif,apng,ico,iff,fits,"        \
    "h261,h263,h264,hevc,vvc,evc,apv,av1,obu,m4v,mpegvideo,vc1,vc1test,dirac,dnxhd,cavsvideo,"     \
    "avs2,avs3,mjpeg,mjpeg_2000,mpjpeg,smjpeg,mxg,ingenient,iv8,lmlm4,luodat,lvf,nc,sdr2,"         \
    "msnwctcp,mgsts,mtv,pmp,frm,jpegxl_anim,webp_anim,"                                            \
    "4xm,anm,argo_brp,avs,bethsoftvid,bfi,bink,c93,cdxl,dfa,dxa,ea,film_cpk,flic,gdv,hnm,idcin,"   \
    "ipmovie,ipu,jv,mm,mods,moflex,mv,paf,pdv,psxstr,rl2,roq,rpl,sga,siff,smk,smush,thp,tmv,usm,"  \
    "vmd,wc3movie,wsvqa,xmv,yop,xbin,alias_pix,brender_pix,msp,txd,"                               \
    "bmp_pipe,cri_pipe,dds_pipe,dpx_pipe,exr_pipe,gem_pipe,gif_pipe,hdr_pipe,j2k_pipe,jpeg_pipe,"  \
    "jpegls_pipe,jpegxl_pipe,jpegxs_pipe,pam_pipe,pbm_pipe,pcx_pipe,pfm_pipe,pgm_pipe,"            \
    "pgmyuv_pipe,pgx_pipe,phm_pipe,photocd_pipe,pictor_pipe,png_pipe,ppm_pipe,psd_pipe,"           \
    "qdraw_pipe,qoi_pipe,sgi_pipe,sunrast_pipe,svg_pipe,tiff_pipe,vbn_pipe,webp_pipe,xbm_pipe,"    \
    "xpm_pipe,xwd_pipe"

#define LOG "-hide_banner -v repeat+level+warning"

/* The fd protocol came with ffmpeg 6. */
static void print_input(FILE *command) {
    fprintf(command, " -protocol_whitelist %s -format_whitelist " DEMUXERS " -i %s",
            HAS_DEV_STDIN ? "file" : "fd", HAS_DEV_STDIN ? "file:/dev/stdin" : "fd:");
}

static int start_command(process *child, text_builder *command, FILE *file) {
    char *text = close_text(command);
    const int error = process_start(child, text, file);
    free(text);
    return error;
}

/* Six packets are more than a decoder holds back. Where only a rotation is looked for, one will do.
 */
int start_ffprobe(process *child, FILE *file, bool has_telling_header) {
    text_builder command;
    open_text(&command);
    fputs("ffprobe " LOG " -of flat -select_streams v -show_streams -show_format", command.stream);
    fprintf(command.stream, " -show_frames -read_intervals %%+#%d", has_telling_header ? 1 : 6);
    print_input(command.stream);
    return start_command(child, &command, file);
}

/* The tag may be the container's or the stream's own. The filters then set the matrix that counts.
 */
static void print_tag_mending(FILE *command, const video_facts *facts) {
    static const char *const SETTINGS[][2] = {
        {"h264", "h264_metadata=matrix_coefficients=1"},
        {"hevc", "hevc_metadata=matrix_coefficients=1"},
        {"av1", "av1_metadata=matrix_coefficients=1"},
        {"mpeg2video", "mpeg2_metadata=matrix_coefficients=1"},
        {"vp9", "vp9_metadata=color_space=bt709"},
        {"prores", "prores_metadata=colorspace=bt709"}};
    fputs(" -colorspace bt709", command);
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
        if (strcmp(facts->codec, SETTINGS[i][0]) == 0) {
            fprintf(command, " -bsf:%u %s", facts->stream, SETTINGS[i][1]);
        }
    }
}

/* An accurate seek would drop the frame that is showing at that time; the filters do better. */
int start_ffmpeg(process *child, FILE *file, const video_plan *plan, bool uses_vsync) {
    const video_facts *facts = &plan->facts;
    text_builder command;
    open_text(&command);
    fputs("ffmpeg -nostdin " LOG, command.stream);
    if (seeks(plan)) {
        fprintf(command.stream, " -noaccurate_seek -ss %f", facts->lead + plan->from);
    }
    if (is_turned(facts)) {
        fputs(" -noautorotate", command.stream);
    }
    if (plan->mends_tag) {
        print_tag_mending(command.stream, facts);
    }
    if (facts->has_side_alpha) {
        fprintf(command.stream, " -c:%u libvpx%s", facts->stream,
                strcmp(facts->codec, "vp9") == 0 ? "-vp9" : "");
    }
    print_input(command.stream);
    fputs(" -filter_complex ", command.stream);
    print_filters(command.stream, plan);
    fprintf(command.stream,
            " -map [frames] %s passthrough -enc_time_base 1/1000000 -c:v pam -threads 1"
            " -f image2pipe -flush_packets 1 pipe:1",
            uses_vsync ? "-vsync" : "-fps_mode");
    return start_command(child, &command, file);
}
